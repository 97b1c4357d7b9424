// The data sets and the other tilers that builds are compared on.
import { spawnSync } from 'node:child_process';
import { basename } from 'node:path';
import { script } from './measure.js';

export function givenSet(argument) {
  const [, input, maxZoom] = /^(.+):(\d+)$/.exec(argument) ?? [];
  if (!input) throw new Error(`Give ${argument} with its last zoom, as in ${argument}:12.`);
  return { name: basename(input).split('.')[0], input, maxZoom };
}

export const labelOf = ({ name, maxZoom }) => `${name}, z0–${maxZoom}`;

/** By tiler, the command for an input and its last zoom. Tippecanoe is among them where it is on PATH. */
export function peersWriting(output) {
  const peers = { 'geojson-vt': (input, zoom) => [process.execPath, script('geojson-vt.js'), input, output, zoom] };
  if (spawnSync('tippecanoe', ['--version']).error) return peers;
  // Shared nodes kept, and no point or feature dropped: as near to the same job as it comes.
  const settings = '-fqP -r1 -pn -pk -pf'.split(' ');
  return { ...peers, tippecanoe: (input, zoom) => ['tippecanoe', ...settings, '-z', zoom, '-o', output, input] };
}
