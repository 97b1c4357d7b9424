import { type Command, InvalidArgumentError, Option } from 'commander';
import type { LayerOptions } from '../../core/source/features/options.ts';

type Layers = Record<string, LayerOptions>;

/** Adds flags that parse to `FeatureOptions`, and those that say which features are independent. */
export function addFeatureFlags(command: Command): Command {
  const layerZooms = new Option(
    '--layer-zooms <name:zooms>',
    "a layer's zooms, as in roads:8-14, roads:8- or roads:-14",
  );
  const independentLayer = new Option('--independent-layer <name>', '--independent for one layer; repeat it for more');
  const sharedLayer = new Option('--shared-layer <name>', '--no-independent for one layer; repeat it for more');
  // They fill the option `layers`, of which a config file can say more.
  for (const option of [layerZooms, independentLayer, sharedLayer]) option.attributeName = () => 'layers';
  const options = [
    new Option(
      '--join <file>',
      "add a table's columns to the features: CSV, Parquet, GeoPackage, DBF or any input",
    ).argParser(onlyOnce),
    new Option(
      '--on <key[=column]>',
      "the features' property, or id, and the table's column that must match",
    ).argParser(onlyOnce),
    new Option('--join-layer <name>', 'which table to join, of a file that holds several'),
    new Option('--join-encoding <name>', "the table's code page, if it is not that of the inputs"),
    new Option('--rename <old=new>', 'rename a property; repeat it for more').argParser(addName),
    new Option(
      '--set <name=expression>',
      'compute a property with a MapLibre expression; repeat it for more',
    ).argParser(addName),
    new Option('--round <property:digits>', 'round a property to so many decimals; repeat it for more').argParser(
      addName,
    ),
    new Option('-y, --include <property>', 'keep only this property; repeat it for more').argParser(addName),
    new Option('-x, --exclude <property>', 'drop this property; repeat it for more').argParser(addName),
    new Option('-X, --exclude-all', 'drop all properties but those of -y'),
    new Option('-j, --filter <json>', 'keep the features that pass this MapLibre filter').argParser(parseFilter),
    new Option('--id-property <name>', "the property that holds a feature's id"),
    new Option('--generate-ids', 'give an id, made from its content, to each feature that would have none'),
    layerZooms.argParser(addLayerZooms),
    new Option('--min-zoom-property <name>', "the property that holds a feature's first zoom"),
    new Option('--max-zoom-property <name>', "the property that holds a feature's last zoom"),
    new Option('--independent', 'simplify each feature by itself (default: in layers whose features cross very often)'),
    new Option('--no-independent', 'join all features, however often they cross'),
    independentLayer.argParser((name, earlier?: Layers) => addToLayer(name, { independent: true }, earlier)),
    sharedLayer.argParser((name, earlier?: Layers) => addToLayer(name, { independent: false }, earlier)),
  ];
  for (const option of options) command.addOption(option.helpGroup('Features:'));
  return command;
}

/** A name is not split at commas, as it may hold one. */
function addName(name: string, earlier: string[] = []): string[] {
  return [...earlier, name];
}

/** A second table would otherwise take the place of the first without a word. */
function onlyOnce(text: string, earlier?: string): string {
  if (earlier === undefined) return text;
  throw new InvalidArgumentError('It can be given once. A config file can give each layer its own table.');
}

function parseFilter(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    throw new InvalidArgumentError(`It must be JSON, quoted for the shell, as in '[">",["get","pop"],5000]'.`);
  }
}

function addLayerZooms(text: string, earlier?: Layers): Layers {
  const [, name, first, dash, last] = /^(.+):(?=-?\d)(\d*)(-?)(\d*)$/.exec(text) ?? [];
  if (!name) throw new InvalidArgumentError('It must be like roads:8-14, roads:8-, roads:-14 or roads:8.');
  const [minZoom, maxZoom] = [first, dash ? last : first].map((zoom) => (zoom === '' ? undefined : Number(zoom)));
  return addToLayer(name, { minZoom, maxZoom }, earlier);
}

function addToLayer(name: string, options: LayerOptions, earlier: Layers = {}): Layers {
  return { ...earlier, [name]: { ...earlier[name], ...options } };
}
