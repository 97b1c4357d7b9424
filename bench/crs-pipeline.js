// Reduces one of PROJ's pipelines to a single Helmert shift. Shifts are so small that their parameters add up.

import { execFileSync } from 'node:child_process';
import { projValuesOf, systemFromProjString } from '../dist/core/input/crs/from-proj-string.js';
import { NODE_GEODESY } from '../dist/node/input/crs/geodesy.js';

const RADIANS_PER_SECOND = Math.PI / 180 / 3600;
const KNOWN_STEPS = /^(pipeline|noop|axisswap|unitconvert|push|pop|cart|longlat|helmert|molobadekas)$/;

/** Nothing if it has a step of another kind, such as a grid. */
export function helmertOfPipeline(pipeline, datum) {
  const steps = pipeline.split('+step').map(projValuesOf);
  if (!steps.every(({ proj }) => KNOWN_STEPS.test(proj))) return undefined;
  // Dovetile adds the prime meridian itself, but some operations have their own value for it.
  const sum = turnBy(-datum.primeMeridianDegrees);
  for (const step of steps) {
    const terms = step.proj === 'longlat' ? turnBy(-meridianDegreesOf(step)) : helmertOf(step);
    for (const [n, term] of terms.entries()) sum[n] += 'inv' in step ? -term : term;
  }
  const rounded = sum.map((value, n) => Number(value.toFixed(n < 3 ? 4 : 6)));
  return rounded.slice(3).some(Boolean) ? rounded : rounded.slice(0, 3);
}

/** Takes degrees from Greenwich on the datum to WGS 84, by PROJ itself. NaN where a grid has no value. */
export function runPipeline(pipeline, datum, points) {
  const input = points.map(([longitude, latitude]) => `${latitude} ${longitude - datum.primeMeridianDegrees} 0 0\n`);
  const output = execFileSync('cct', ['-d', '9', ...pipeline.split(' ')], { input: input.join(''), encoding: 'utf8' });
  const lines = output.split('\n').filter((line) => /^#|^\s*-?\d/.test(line));
  return lines.map((line) => line.trim().split(/\s+/, 2).map(Number).reverse());
}

function turnBy(degrees) {
  return [0, 0, 0, 0, 0, degrees * 3600, 0];
}

function meridianDegreesOf({ pm = 'greenwich' }) {
  return systemFromProjString(NODE_GEODESY, `+proj=longlat +pm=${pm}`).datum.primeMeridianDegrees;
}

function helmertOf(step) {
  const numbers = (keys) => keys.split(' ').map((key) => Number(step[key] ?? 0));
  const [x, y, z, ppm, px, py, pz] = numbers('x y z s px py pz');
  const seconds = numbers('rx ry rz').map((value) => (step.convention === 'coordinate_frame' ? -value : value));
  const [rx, ry, rz] = seconds.map((value) => value * RADIANS_PER_SECOND);
  // Molodensky-Badekas turns and scales about a point of its own, which amounts to a further translation.
  const scale = ppm / 1e6;
  const pivot = [scale * px - rz * py + ry * pz, rz * px + scale * py - rx * pz, rx * py - ry * px + scale * pz];
  return [x - pivot[0], y - pivot[1], z - pivot[2], ...seconds, ppm];
}
