import { basename, resolve } from 'node:path';
import { DovetileError } from '../../core/base/errors.ts';
import { isTileset } from '../archive/read/open-tileset.ts';
import { type CheckedInput, checkInputs, type Input, nameOf } from '../input/formats/input.ts';
import { sideFilesOf } from '../input/formats/side-files.ts';

/** An input of `build`, or a tileset's path. Sources that are given one `name` become the layers of one tileset. */
export type ServeInput = string | (Exclude<Input, string> & { name?: string });

/** What is served under one name. */
export type NamedInput = { name: string; tileset: string } | { name: string; sources: Input[] };

interface Candidate {
  given: Input;
  checked: CheckedInput;
  name: string;
  isNamedByUser: boolean;
  /** The path, if it leads to a tileset. */
  tileset?: string;
}

/** Names the inputs, and tells tilesets from sources. Throws `BAD_OPTION` where one name would mean two things. */
export async function nameInputs(inputs: readonly ServeInput[]): Promise<NamedInput[]> {
  const candidates = await Promise.all(checkInputs(inputs).map((checked, i) => candidateOf(inputs[i], checked)));
  const names = new Set(candidates.map(({ name }) => name));
  return [...names].map((name) => join(candidates.filter((candidate) => candidate.name === name)));
}

/** The files that sources are read from. Those beside them need not exist. */
export function filesOf(sources: Input[]): string[] {
  return checkInputs(sources).flatMap((source) => ('path' in source ? [source.path, ...sideFilesOf(source.path)] : []));
}

async function candidateOf(given: ServeInput, checked: CheckedInput): Promise<Candidate> {
  const chosenName = typeof given === 'string' ? undefined : given.name;
  const path = 'path' in checked ? checked.path : undefined;
  const tileset = path !== undefined && (await isTileset(path)) ? path : undefined;
  const name = chosenName ?? (path === undefined ? checked.layer : nameOfFile(path));
  // Clients resolve these before they send a request, and proxies decode an escaped slash.
  if (typeof name !== 'string' || /^\.{0,2}$|[/\\]/.test(name)) {
    throw new DovetileError('BAD_OPTION', `${nameOf(checked)} cannot be served as "${name}"; give it another name`);
  }
  return { given, checked, name, isNamedByUser: chosenName !== undefined, tileset };
}

/** The name that `build` would give the file's layer. */
function nameOfFile(path: string): string {
  const file = basename(resolve(path));
  return file && checkInputs([file])[0].layer;
}

function join(namesakes: Candidate[]): NamedInput {
  const [{ name, tileset }] = namesakes;
  if (namesakes.length > 1 && namesakes.some((input) => input.tileset || !input.isNamedByUser)) {
    const inputs = namesakes.map(({ checked }) => nameOf(checked)).join(' and ');
    const remedy = 'name them apart, with NAME=PATH on the command line or { name, path } in a program';
    throw new DovetileError('BAD_OPTION', `${inputs} would share the name "${name}"; ${remedy}`);
  }
  return tileset ? { name, tileset } : { name, sources: namesakes.map(({ given }) => given) };
}
