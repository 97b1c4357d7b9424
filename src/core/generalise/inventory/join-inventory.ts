import { FloatList } from '../../base/lists.ts';
import { CONTACT_NUMBERS, contactsAmong, contactsByPath, TOUCH_NUMBERS } from './contacts.ts';
import type { Inventory, Items } from './inventory.ts';
import type { InventoryPart } from './take-inventory.ts';

/** A piece's share of the source: the number of each of its features, and where their paths start among its own. */
export interface Holding {
  numbers: Float64Array;
  featureStart: Int32Array;
}

/** Of a source in one piece. */
export function wholeInventory({ contacts, openTouches, ...items }: InventoryPart): Inventory {
  return { ...items, ...contactsByPath([contacts], items.pathFeature.length) };
}

/** The same from the parts of all pieces, which are read one at a time. */
export function joinInventory(holdings: Holding[], readPart: (piece: number) => InventoryPart): Inventory {
  const items = emptyItems(featureStartOf(holdings));
  const contacts: Float64Array[] = [];
  const openTouches = new FloatList();
  holdings.forEach((holding, piece) => {
    const part = readPart(piece);
    const paths = pathNumbersOf(holding, items);
    copyItems(part, holding.numbers, paths, items);
    contacts.push(part.contacts.map((value, i) => (i % CONTACT_NUMBERS < 2 ? paths[value] : value)));
    openTouches.append(part.openTouches.map((value, i) => (i % TOUCH_NUMBERS === 0 ? paths[value] : value)));
  });
  return { ...items, ...contactsByPath([...contacts, contactsAmong(openTouches.view())], items.pathFeature.length) };
}

/** By a piece's path: its number in the inventory. */
export function pathNumbersOf({ numbers, featureStart }: Holding, whole: Items): Int32Array {
  const paths = new Int32Array(featureStart[numbers.length]);
  numbers.forEach((number, feature) => {
    const shift = whole.featureStart[number] - featureStart[feature];
    for (let path = featureStart[feature]; path < featureStart[feature + 1]; path++) paths[path] = path + shift;
  });
  return paths;
}

function featureStartOf(holdings: Holding[]): Int32Array {
  const starts = new Int32Array(holdings.reduce((count, { numbers }) => count + numbers.length, 1));
  for (const { numbers, featureStart } of holdings) {
    for (let f = 0; f < numbers.length; f++) starts[numbers[f] + 1] = featureStart[f + 1] - featureStart[f];
  }
  for (let feature = 1; feature < starts.length; feature++) starts[feature] += starts[feature - 1];
  return starts;
}

function emptyItems(featureStart: Int32Array): Items {
  const features = featureStart.length - 1;
  const paths = featureStart[features];
  const none = new Float64Array(0);
  return {
    featureStart,
    featureLayer: new Int32Array(features),
    featureType: new Int32Array(features),
    featureZooms: new Int32Array(features),
    ranks: none,
    mergeGroups: none,
    bytes: none,
    levelGroups: [],
    pathFeature: new Int32Array(paths),
    pathBoxes: new Float64Array(4 * paths),
    sizes: new Float64Array(paths),
    hosts: new Int32Array(paths),
    lineEnds: none,
  };
}

function copyItems(part: Items, features: Float64Array, paths: Int32Array, whole: Items): void {
  const [featureCount, pathCount] = [whole.featureType.length, whole.pathFeature.length];
  for (const key of ['ranks', 'mergeGroups', 'bytes'] as const) {
    if (part[key].length > 0 && whole[key].length === 0) whole[key] = new Float64Array(featureCount);
  }
  if (part.lineEnds.length > 0 && whole.lineEnds.length === 0) whole.lineEnds = new Float64Array(4 * pathCount);

  for (const key of ['featureLayer', 'featureType', 'featureZooms', 'ranks', 'mergeGroups', 'bytes'] as const) {
    scatter(part[key], features, whole[key]);
  }
  part.levelGroups.forEach((groups, level) => {
    whole.levelGroups[level] ??= new Float64Array(featureCount);
    scatter(groups, features, whole.levelGroups[level]);
  });
  for (const key of ['pathBoxes', 'sizes', 'lineEnds'] as const) scatter(part[key], paths, whole[key]);
  paths.forEach((path, n) => {
    whole.pathFeature[path] = features[part.pathFeature[n]];
    whole.hosts[path] = paths[part.hosts[n]];
  });
}

/** Copies the numbers of each item, however many it has, to its place in the whole. */
function scatter(values: ArrayLike<number>, places: ArrayLike<number>, whole: Float64Array | Int32Array): void {
  const each = values.length / places.length;
  for (let n = 0; n < places.length; n++)
    for (let i = 0; i < each; i++) whole[each * places[n] + i] = values[each * n + i];
}
