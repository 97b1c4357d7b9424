// Prints the steps that tiling takes for each `[kind, count, across, options]` of a JSON list. A step is a block of the
// source that runs. V8 counts those only in code that it compiles afterwards, so this needs a process of its own.
import { Session } from 'node:inspector/promises';

const session = new Session();
session.connect();
await session.post('Profiler.enable');
await session.post('Profiler.startPreciseCoverage', { callCount: true, detailed: true });

const { checkOptions } = await import('../../../src/core/base/options.ts');
const { createTiler } = await import('../../../src/core/tiler/tiler.ts');
const { sourceOf } = await import('../../support/verify.js');
const { crowdOf } = await import('../tools/verify/crowds.js');
const { toGeoJson, ZOOM } = await import('../tools/verify/sketch.js');

async function stepsSinceLastAsked() {
  const { result } = await session.post('Profiler.takePreciseCoverage');
  const functions = result.filter(({ url }) => url.includes('/src/')).flatMap((script) => script.functions);
  return functions.flatMap(({ ranges }) => ranges).reduce((sum, { count }) => sum + count, 0);
}

const steps = [];
for (const [kind, count, across, given] of JSON.parse(process.argv[2])) {
  const options = checkOptions({ maxZoom: ZOOM + 1, ...given });
  const source = sourceOf(toGeoJson(crowdOf(kind, count, { across })), options);
  await stepsSinceLastAsked();
  Array.from(createTiler(source, options).runs(ZOOM));
  steps.push(await stepsSinceLastAsked());
}
console.log(JSON.stringify(steps));
