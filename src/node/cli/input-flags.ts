import { type Command, InvalidArgumentError, Option } from 'commander';
import type { FileInput, InputFlags } from './take-inputs.ts';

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

function addInput(text: string, earlier: FileInput[] = []): FileInput[] {
  const [, layer, path] = /^([^:{]+):(.+)$/s.exec(text) ?? [];
  if (!path) throw new InvalidArgumentError('It must be like roads:roads.geojson.');
  return [...earlier, { path, layer }];
}
