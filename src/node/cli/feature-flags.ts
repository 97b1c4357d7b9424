import { type Command, InvalidArgumentError, Option } from 'commander';
import type { LayerOptions } from '../../core/source/features/options.ts';

type Layers = Record<string, LayerOptions>;

/** Adds flags that parse to `FeatureOptions`. */
export function addFeatureFlags(command: Command): Command {
  const layerZooms = new Option(
    '--layer-zooms <name:zooms>',
    "a layer's zooms, as in roads:8-14, roads:8- or roads:-14",
  );
  // It fills the option `layers`, of which a config file can say more.
  layerZooms.attributeName = () => 'layers';
  const options = [
    new Option('-y, --include <property>', 'keep only this property; repeat it for more').argParser(addName),
    new Option('-x, --exclude <property>', 'drop this property; repeat it for more').argParser(addName),
    new Option('-X, --exclude-all', 'drop all properties but those of -y'),
    new Option('-j, --filter <json>', 'keep the features that pass this MapLibre filter').argParser(parseFilter),
    new Option('--id-property <name>', "the property that holds a feature's id"),
    new Option('--generate-ids', 'give an id, made from its content, to each feature that would have none'),
    layerZooms.argParser(addLayerZooms),
    new Option('--min-zoom-property <name>', "the property that holds a feature's first zoom"),
    new Option('--max-zoom-property <name>', "the property that holds a feature's last zoom"),
  ];
  for (const option of options) command.addOption(option.helpGroup('Features:'));
  return command;
}

/** A name is not split at commas, as it may hold one. */
function addName(name: string, earlier: string[] = []): string[] {
  return [...earlier, name];
}

function parseFilter(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    throw new InvalidArgumentError(`It must be JSON, quoted for the shell, as in '[">",["get","pop"],5000]'.`);
  }
}

function addLayerZooms(text: string, earlier: Layers = {}): Layers {
  const [, name, first, dash, last] = /^(.+):(?=-?\d)(\d*)(-?)(\d*)$/.exec(text) ?? [];
  if (!name) throw new InvalidArgumentError('It must be like roads:8-14, roads:8-, roads:-14 or roads:8.');
  const [minZoom, maxZoom] = [first, dash ? last : first].map((zoom) => (zoom === '' ? undefined : Number(zoom)));
  return { ...earlier, [name]: { minZoom, maxZoom } };
}
