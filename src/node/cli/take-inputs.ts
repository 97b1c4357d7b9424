import { DovetileError } from '../../core/base/errors.ts';

export interface FileInput {
  path: string;
  layer?: string;
}

export interface InputFlags {
  /** The layer of every input that is given none. */
  layer?: string;
  namedLayer?: FileInput[];
  /** Those of the config file. */
  inputs?: FileInput[];
  config?: string;
}

/** Takes the inputs out of the flags: `paths` and those of `-L`, or else those of the config file. */
export function takeInputs<Flags extends InputFlags>(paths: string[], flags: Flags, usualWay = 'FILE') {
  const { layer, namedLayer = [], inputs: configured = [], config: _, ...options } = flags;
  const given: FileInput[] = [...paths.map((path) => ({ path })), ...namedLayer];
  const inputs = (given.length > 0 ? given : configured).map((input) => ({ ...input, layer: input.layer ?? layer }));
  if (inputs.length > 0) return { inputs, options };
  throw new DovetileError('BAD_OPTION', `there is no input; give ${usualWay}, -L NAME:FILE or --config FILE`);
}
