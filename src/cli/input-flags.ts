import { type Command, InvalidArgumentError, Option } from 'commander';
import { DovetileError } from '../errors.ts';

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

/** Adds `-L` and `--config`, the ways to name inputs besides the arguments. */
export function addInputFlags(command: Command): Command {
  const options = [
    new Option('-L, --named-layer <name:file>', 'read a file into this layer; repeat it for more').argParser(addInput),
    new Option('-c, --config <file>', 'a JSON file of inputs and options, which flags override'),
  ];
  for (const option of options) command.addOption(option.helpGroup('Options:'));
  return command.hook('preAction', async () => {
    const { config } = command.opts<InputFlags>();
    if (config !== undefined) (await import('./config.ts')).applyConfig(command, config);
  });
}

/** Takes the inputs out of the flags: `paths` and those of `-L`, or else those of the config file. */
export function takeInputs<Flags extends InputFlags>(paths: string[], flags: Flags, usualWay = 'FILE') {
  const { layer, namedLayer = [], inputs: configured = [], config: _, ...options } = flags;
  const given: FileInput[] = [...paths.map((path) => ({ path })), ...namedLayer];
  const inputs = (given.length > 0 ? given : configured).map((input) => ({ ...input, layer: input.layer ?? layer }));
  if (inputs.length > 0) return { inputs, options };
  throw new DovetileError('BAD_OPTION', `there is no input; give ${usualWay}, -L NAME:FILE or --config FILE`);
}

function addInput(text: string, earlier: FileInput[] = []): FileInput[] {
  const [, layer, path] = /^([^:{]+):(.+)$/s.exec(text) ?? [];
  if (!path) throw new InvalidArgumentError('It must be like roads:roads.geojson.');
  return [...earlier, { path, layer }];
}
