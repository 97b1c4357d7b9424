import type { FigureRules } from '../../base/figure-rules.ts';
import { FloatList } from '../../base/lists.ts';
import type { CheckedOptions } from '../../base/options.ts';
import type { Attributes } from '../../source/attributes.ts';
import { columnOf, idOfGroup } from '../../source/columns.ts';
import { LINE, POINT, POLYGON } from '../../source/source.ts';
import { type Arcs, arcCount, arcOf, entryOf } from '../../topology/arcs/arcs.ts';
import { ringArea } from '../../topology/arcs/measures.ts';
import { isIndependent } from '../../topology/arcs/sheets.ts';
import { type Topology, workingsOf } from '../../topology/topology.ts';
import { contactsAmong } from './contacts.ts';
import { hostsOf } from './hosts.ts';
import type { Items } from './inventory.ts';

/** The numbers of a key and a value, and the heads of their entries. */
const TAG_BYTES = 8;

/** What one piece of a source, or all of it, adds to the inventory. Paths have the numbers that they have there. */
export interface InventoryPart extends Items {
  contacts: Float64Array;
  /** The touches along arcs that another piece follows too. */
  openTouches: Float64Array;
}

/** `rules` are by layer. */
export function takeInventory(topology: Topology, rules: FigureRules[], options: CheckedOptions): InventoryPart {
  const isLimited = options.maxTileBytes !== Infinity;
  const { featureLayer, featureType, featureZooms, levelGroups, shapes } = topology;
  const { featureStart, pathFeature, pathBoxes } = shapes;
  const byFeature = (propertyOf: (rules: FigureRules) => string | undefined, toNumber: (value: unknown) => number) => {
    if (!rules.some(propertyOf)) return new Float64Array(0);
    const columns = rules.map((layer) => columnOf(workingsOf(topology), propertyOf(layer)));
    return Float64Array.from(featureLayer, (layer, feature) => toNumber(columns[layer](feature)));
  };
  const ranks = byFeature(({ rank }) => rank, toRank);
  const mergeGroups = byFeature(
    ({ mergeBy }) => mergeBy,
    (value = '') => idOfGroup('', `${value}`),
  );

  const measures = (minimum: (rules: FigureRules) => number): boolean => isLimited || rules.some(minimum);
  const measuresFaces = measures(({ minSquarePixels }) => minSquarePixels);
  const measuresLines = measures(({ minLengthPixels }) => minLengthPixels) && featureType.includes(LINE);
  const lengths = measuresFaces || measuresLines ? arcLengthsOf(topology.arcs) : undefined;
  const sizes = sizesOf(topology, lengths);
  const { closed, open } = touchesOf(
    topology,
    lengths ?? new Float64Array(0),
    (layer) => isLimited || rules[layer].minSquarePixels > 0,
  );
  return {
    ...{ featureLayer, featureType, featureZooms, featureStart, ranks, mergeGroups, levelGroups },
    ...{ pathFeature, pathBoxes, sizes, hosts: hostsOf(topology, sizes) },
    lineEnds: measuresLines && levelGroups.length > 0 ? lineEndsOf(topology) : new Float64Array(0),
    bytes: isLimited && featureType.includes(POINT) ? bytesOfAttributes(topology.attributes) : new Float64Array(0),
    contacts: contactsAmong(closed),
    openTouches: open,
  };
}

/** Text that is a number counts as one. */
export function toRank(value: unknown): number {
  const rank = value === undefined || value === '' ? Number.NaN : Number(value);
  return Number.isNaN(rank) ? -Infinity : rank;
}

function bytesOfAttributes({ ids, tagStart, tags, keys, valueStart }: Attributes): Float64Array {
  return ids.map((_, feature) => {
    let bytes = 0;
    for (let t = tagStart[feature]; t < tagStart[feature + 1]; t += 2) {
      bytes += keys[tags[t]].length + valueStart[tags[t + 1] + 1] - valueStart[tags[t + 1]] + TAG_BYTES;
    }
    return bytes;
  });
}

function arcLengthsOf(arcs: Arcs): Float64Array {
  const { xy, arcStart } = arcs;
  return new Float64Array(arcCount(arcs)).map((_, arc) => {
    let length = 0;
    for (let i = 2 * arcStart[arc]; i + 2 < 2 * arcStart[arc + 1]; i += 2) {
      const dx = xy[i + 2] - xy[i];
      const dy = xy[i + 3] - xy[i + 1];
      length += Math.sqrt(dx * dx + dy * dy);
    }
    return Math.round(length);
  });
}

function sizesOf({ arcs, shapes, featureType }: Topology, arcLengths: Float64Array | undefined): Float64Array {
  const { references, pathStart } = shapes;
  return Float64Array.from(shapes.pathFeature, (feature, path) => {
    if (featureType[feature] === POLYGON)
      return ringArea(arcs, shapes, references, pathStart[path], pathStart[path + 1]);
    let length = 0;
    for (let r = pathStart[path]; arcLengths && r < pathStart[path + 1]; r++)
      length += arcLengths[arcOf(references[r])];
    return length;
  });
}

function touchesOf(
  topology: Topology,
  arcLengths: Float64Array,
  mayMerge: (layer: number) => boolean,
): { closed: Float64Array; open: Float64Array } {
  const { arcs, shapes, featureType, featureLayer } = topology;
  const { xy, arcStart, isShared } = arcs;
  const [closed, open] = [new FloatList(), new FloatList()];
  shapes.pathFeature.forEach((feature, path) => {
    if (featureType[feature] !== POLYGON || !mayMerge(featureLayer[feature]) || isIndependent(topology, feature))
      return;
    for (let r = shapes.pathStart[path]; r < shapes.pathStart[path + 1]; r++) {
      const arc = arcOf(shapes.references[r]);
      const at = 2 * arcStart[arc];
      const touches = isShared?.[arc] ? open : closed;
      touches.pushPair(path, featureLayer[feature]);
      touches.pushPair(shapes.references[r] < 0 ? -1 : 1, arcLengths[arc]);
      touches.pushPair(xy[at] + xy[at + 2], xy[at + 1] + xy[at + 3]);
    }
  });
  return { closed: closed.view(), open: open.view() };
}

function lineEndsOf({ arcs, shapes, featureType }: Topology): Float64Array {
  const { references, pathStart, pathFeature } = shapes;
  const ends = new Float64Array(4 * pathFeature.length);
  pathFeature.forEach((feature, path) => {
    if (featureType[feature] !== LINE) return;
    const [first, last] = [
      entryOf(arcs, references[pathStart[path]]),
      entryOf(arcs, ~references[pathStart[path + 1] - 1]),
    ];
    ends.set([arcs.xy[2 * first], arcs.xy[2 * first + 1], arcs.xy[2 * last], arcs.xy[2 * last + 1]], 4 * path);
  });
  return ends;
}
