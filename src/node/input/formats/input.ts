import { sep } from 'node:path';
import type { GeoJSON, Geometry } from 'geojson';
import { DovetileError } from '../../../core/base/errors.ts';
import { layerNameOf } from '../../../core/input/files/origin.ts';

/** The path that stands for standard input. */
export const STANDARD_INPUT = '-';

/**
 * A file's path, a file with the name of its layer, or GeoJSON in memory. Inputs may share a layer. A file that holds
 * several layers keeps their names, unless it is given one for all.
 */
export type Input = string | { path: string; layer?: string } | { geojson: GeoJSON<Geometry | null>; layer: string };

export type CheckedInput = ({ path: string } | { geojson: unknown }) & { layer: string; isLayerGiven: boolean };

/** Gives every input its layer, and throws `BAD_OPTION` on anything that is not an input. */
export function checkInputs(inputs: readonly Input[]): CheckedInput[] {
  if (!Array.isArray(inputs) || inputs.length === 0) refuse('the inputs must be an array of one or more');
  const checked = inputs.map((given: Input, i): CheckedInput => {
    const input = typeof given === 'string' ? { path: given } : Object(given);
    const isFile = typeof input.path === 'string' && input.path !== '';
    if (!isFile && !input.geojson) refuse(`input ${i + 1} must be a path, { path, layer } or { geojson, layer }`);
    const layer = input.layer ?? (isFile ? layerNameOf(ownPathOf(input.path)) : '');
    if (typeof layer !== 'string' || layer === '') refuse(`input ${i + 1} needs a name for its layer`);
    const source = isFile ? { path: input.path } : { geojson: input.geojson };
    return { ...source, layer, isLayerGiven: input.layer != null };
  });
  const pipes = checked.filter((input) => 'path' in input && input.path === STANDARD_INPUT);
  if (pipes.length > 1) refuse('standard input can be read only once; give "-" once');
  return checked;
}

/** What messages call an input. */
export function nameOf(input: CheckedInput): string {
  return 'path' in input ? nameOfPath(input.path) : `the GeoJSON of layer "${input.layer}"`;
}

export function nameOfPath(path: string): string {
  return path === STANDARD_INPUT ? 'standard input' : path;
}

/** The path that a file's layer is named after. */
export function ownPathOf(path: string): string {
  return path === STANDARD_INPUT ? 'stdin' : path.replaceAll(sep, '/');
}

function refuse(message: string): never {
  throw new DovetileError('BAD_OPTION', message);
}
