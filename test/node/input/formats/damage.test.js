import { writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { scratch } from '../../../support/scratch.js';
import { readInputs, shapefile } from './read.js';
import { SAMPLES } from './samples.js';

// Set DAMAGE_RUNS for a longer search.
const RUNS = { seed: 1, endOnFailure: true, numRuns: Number(process.env.DAMAGE_RUNS ?? 40) };

/** The file to damage, and the files that are written, of which the first is read. */
const CASES = [
  ...Object.entries(SAMPLES).map(([name, content]) => [name, { [name]: content }]),
  ['a.geojson.gz', { 'a.geojson.gz': gzipSync(SAMPLES['a.geojson']) }],
  ...['shp', 'shx', 'dbf', 'prj'].map((ending) => [`lambert.${ending}`, shapefile('lambert')]),
];

describe.each(CASES)('%s', (name, files) => {
  const content = files[name];

  /** Gives a function that reads the files with other content for this one, and checks any error. */
  function prepare() {
    const { root, path } = scratch(files);
    return async (bytes) => {
      writeFileSync(path(name), bytes);
      const result = await readInputs([path(Object.keys(files)[0])]).catch((error) => error);
      if (!(result instanceof Error)) return result;
      expect(result, result.stack).toMatchObject({ name: 'DovetileError', message: expect.stringContaining(root) });
      expect(result.message).toMatch(/^[^\n]*;[^\n]*$/);
      return undefined;
    };
  }

  test('cut short gives a clear error or warning, unless nothing was lost or nothing can tell', async () => {
    const readWith = prepare();
    const whole = await readWith(content);
    const holds = fc.asyncProperty(fc.integer({ min: 1, max: content.length - 1 }), async (length) => {
      const found = await readWith(content.subarray(0, length));
      const hasWarned = found?.warnings.length > whole.warnings.length;
      if (found && !hasWarned && !name.endsWith('.csv')) expect(found.features).toEqual(whole.features);
    });
    expect(whole.features.length).toBeGreaterThan(0);
    await fc.assert(holds, RUNS);
  });

  test('with changed bytes gives a clear error or features', async () => {
    const readWith = prepare();
    // Most of a database is zeros that nothing reads.
    const places = [...content.keys()].filter((at) => content.subarray(at, at + 8).some(Boolean));
    const byte = fc.oneof(fc.nat(255), fc.constantFrom(0, 0x7f, 0x80, 0xff));
    const change = fc.tuple(fc.noBias(fc.nat(places.length - 1)), fc.uint8Array({ minLength: 1, maxLength: 4 }), byte);
    const holds = fc.asyncProperty(change, fc.boolean(), async ([n, run, fill], isFilled) => {
      const bytes = Buffer.from(content);
      Buffer.from(isFilled ? run.map(() => fill) : run).copy(bytes, places[n]);
      await readWith(bytes);
    });
    await fc.assert(holds, RUNS);
  });
});
