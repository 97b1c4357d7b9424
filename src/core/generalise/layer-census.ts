import { type FigureRules, propertiesReadBy } from '../base/figure-rules.ts';
import { NO_ZOOMS, type ZoomSet } from '../base/zoom-set.ts';
import { type FieldType, fieldTypeOf, idOf } from '../source/attributes.ts';
import { columnOf } from '../source/columns.ts';
import { POINT, POLYGON } from '../source/source.ts';
import { canTally } from '../source/tally.ts';
import { type Topology, workingsOf } from '../topology/topology.ts';

/** What a layer has, as far as its rules depend on it. Those of a source's pieces add up to its own. */
export interface LayerCensus {
  /** Each set of zooms that some feature has. */
  zoomSets: ZoomSet[];
  // The rest is of the features that have something to draw.
  /** By geometry type. */
  counts: number[];
  polygonZooms: ZoomSet;
  polygonIdTypes: FieldType[];
  highestId: number;
  /** For each of `propertiesReadBy`. */
  properties: PropertyCensus[];
}

export interface PropertyCensus {
  /** By geometry type: the features that have it, and not blank. */
  counts: number[];
  /** The values that its aggregate cannot use. */
  unusable: number;
}

const noCounts = (): number[] => Array(POLYGON + 1).fill(0);

/** `rules` are by layer. */
export function layerCensusesOf(topology: Topology, rules: FigureRules[]): LayerCensus[] {
  const { featureLayer, featureType, featureZooms, attributes, shapes } = topology;
  const censuses = rules.map(emptyCensus);
  const zoomSets = rules.map(() => new Set<ZoomSet>());
  const counters = rules.map((ofLayer, layer) => counterOf(topology, ofLayer, censuses[layer]));
  featureLayer.forEach((layer, feature) => {
    const census = censuses[layer];
    zoomSets[layer].add(featureZooms[feature]);
    if (shapes.featureStart[feature] === shapes.featureStart[feature + 1]) return;
    census.counts[featureType[feature]]++;
    if (attributes.ids[feature] > census.highestId) census.highestId = attributes.ids[feature];
    counters[layer](feature);
    if (featureType[feature] !== POLYGON) return;
    census.polygonZooms |= featureZooms[feature];
    const id = rules[layer].borders && idOf(attributes, feature);
    if (id !== undefined && !census.polygonIdTypes.includes(fieldTypeOf(id)))
      census.polygonIdTypes.push(fieldTypeOf(id));
  });
  return censuses.map((census, layer) => ({ ...census, zoomSets: [...zoomSets[layer]] }));
}

export function addLayerCensus(a: LayerCensus, b: LayerCensus): LayerCensus {
  const addCounts = (some: number[], others: number[]): number[] => some.map((count, type) => count + others[type]);
  return {
    zoomSets: [...new Set([...a.zoomSets, ...b.zoomSets])],
    counts: addCounts(a.counts, b.counts),
    polygonZooms: a.polygonZooms | b.polygonZooms,
    polygonIdTypes: [...new Set([...a.polygonIdTypes, ...b.polygonIdTypes])],
    highestId: Math.max(a.highestId, b.highestId),
    properties: a.properties.map(({ counts, unusable }, n) => ({
      counts: addCounts(counts, b.properties[n].counts),
      unusable: unusable + b.properties[n].unusable,
    })),
  };
}

/** Lines and polygons: all that can be dissolved. */
export function shapeCountOf(counts: number[]): number {
  return counts.reduce((sum, count) => sum + count) - counts[POINT];
}

function emptyCensus(rules: FigureRules): LayerCensus {
  const properties = propertiesReadBy(rules).map(() => ({ counts: noCounts(), unusable: 0 }));
  return { zoomSets: [], counts: noCounts(), polygonZooms: NO_ZOOMS, polygonIdTypes: [], highestId: -1, properties };
}

function counterOf(topology: Topology, rules: FigureRules, { properties }: LayerCensus): (feature: number) => void {
  const names = propertiesReadBy(rules);
  const columns = names.map((name) => columnOf(workingsOf(topology), name));
  const operations = names.map((name) => rules.aggregates.find(({ property }) => property === name)?.operation);
  return (feature) => {
    for (let n = 0; n < columns.length; n++) {
      const [value = '', operation] = [columns[n](feature), operations[n]];
      if (value === '') continue;
      properties[n].counts[topology.featureType[feature]]++;
      if (operation && !canTally(operation, value)) properties[n].unusable++;
    }
  };
}
