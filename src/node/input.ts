import { basename } from 'node:path';
import type { GeoJSON, Geometry } from 'geojson';
import { DovetileError } from '../errors.ts';

/** A file's path, a file with the name of its layer, or GeoJSON in memory. Inputs may share a layer. */
export type Input = string | { path: string; layer?: string } | { geojson: GeoJSON<Geometry | null>; layer: string };

export type CheckedInput = { path: string; layer: string } | { geojson: unknown; layer: string };

/** Gives every input its layer, and throws `BAD_OPTION` on anything that is not an input. */
export function checkInputs(inputs: readonly Input[]): CheckedInput[] {
  if (!Array.isArray(inputs) || inputs.length === 0) refuse('the inputs must be an array of one or more');
  return inputs.map((given: Input, i) => {
    const input = typeof given === 'string' ? { path: given } : Object(given);
    const isFile = typeof input.path === 'string' && input.path !== '';
    if (!isFile && !input.geojson) refuse(`input ${i + 1} must be a path, { path, layer } or { geojson, layer }`);
    const layer = input.layer ?? (isFile ? layerNameOf(input.path) : '');
    if (typeof layer !== 'string' || layer === '') refuse(`input ${i + 1} needs a name for its layer`);
    return isFile ? { path: input.path, layer } : { geojson: input.geojson, layer };
  });
}

/** What messages call an input. */
export function nameOf(input: CheckedInput): string {
  return 'path' in input ? input.path : `the GeoJSON of layer "${input.layer}"`;
}

/** A file's name without its endings: `a.geojsonl.gz` and `a.geo.json` give `a`, and `a.v2.json` gives `a.v2`. */
function layerNameOf(path: string): string {
  const name = basename(path) || path;
  return name.replace(/\.gz$/i, '').replace(/(\.geo)?\.[a-z][a-z\d]*$/i, '') || name;
}

function refuse(message: string): never {
  throw new DovetileError('BAD_OPTION', message);
}
