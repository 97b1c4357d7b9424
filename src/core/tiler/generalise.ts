import type { Settings } from '../base/options.ts';
import { POLYGON } from '../source/source.ts';
import type { DrawnTile } from '../tile/draw-tiles.ts';
import { drawTiles } from '../tile/draw-tiles.ts';
import { MvtEncoder } from '../tile/mvt/mvt.ts';
import { pathsNearTile } from '../tile/paths-near.ts';
import type { Store } from '../tile/tile-run.ts';
import { vertexCountOf } from '../tile/tile-run.ts';
import { reshape, topologyAt } from '../topology/reshape.ts';
import { firstDerivedOf, type Topology } from '../topology/topology.ts';
import type { RoundedZoom } from '../zoom/rounded-zoom.ts';
import { Thinning } from '../zoom/thinning.ts';

/** Aiming a little low saves a round, and each further round aims lower, so that few are needed. */
const FIRST_AIM = 0.92;
const AIM_PER_ROUND = 0.97;

// Rough bytes, only to tell which layers weigh most.
const VERTEX_BYTES = 2.5;
const FEATURE_BYTES = 10;
const PROPERTY_BYTES = 8;

/**
 * Picks what a zoom shows, and has that simplified and rounded by `prepare`. While a tile is then over `maxTileBytes`
 * as it is stored, the zoom is thinned and prepared again, until such tiles have nothing left to give but one polygon a
 * layer. In each round a tile takes from its heaviest layers, so that a small layer is not thinned for a large one's sake.
 */
export function generalise(
  whole: Topology,
  zoom: number,
  settings: Settings,
  store: Store,
  prepare: (shown: Topology) => RoundedZoom,
): RoundedZoom {
  const { maxTileBytes, extent } = settings;
  const topology = topologyAt(zoom, whole);
  let rounded = prepare(topology);
  if (maxTileBytes === Infinity) return rounded;

  const encoder = new MvtEncoder(topology, extent);
  let thinning: Thinning | undefined;
  for (let aim = FIRST_AIM; ; aim *= AIM_PER_ROUND) {
    let hasThinned = false;
    for (const tile of drawTiles(rounded, settings)) {
      const mvt = encoder.encode(tile.drawing);
      // No way of storing a tile doubles it, so most need not be compressed to know that they fit.
      const bytes = 2 * mvt.length + 200 < maxTileBytes ? mvt.length : store(mvt).length;
      if (bytes <= maxTileBytes) continue;
      thinning ??= new Thinning(topology);
      const kinds = kindsIn(topology, rounded, tile);
      const excess = (1 - (aim * maxTileBytes) / bytes) * kinds.reduce((sum, { weight }) => sum + weight, 0);
      hasThinned = takeFromHeaviest(thinning, kinds, excess) || hasThinned;
    }
    if (!thinning || !hasThinned) return rounded;
    rounded = { ...prepare(reshape(topology, thinning)), isThinned: true };
  }
}

/** The features of one layer and geometry type in a tile. Borders and labels weigh with their polygons. */
interface Kind {
  type: number;
  weight: number;
  /** In the topology before thinning. */
  paths: number[];
}

function kindsIn(topology: Topology, { precision }: RoundedZoom, { x, y, drawing }: DrawnTile): Kind[] {
  const { shapes, featureLayer, featureType, attributes, origins } = topology;
  const firstDerived = firstDerivedOf(topology);
  const kinds = new Map<number, Kind>();
  const keyOf = (feature: number): number => (POLYGON + 1) * featureLayer[feature] + featureType[feature];

  drawing.features.view().forEach((drawn, n) => {
    const feature = drawn < firstDerived ? drawn : origins[2 * (drawn - firstDerived)];
    const kind = kinds.get(keyOf(feature)) ?? { type: featureType[feature], weight: 0, paths: [] };
    kinds.set(keyOf(feature), kind);
    const vertices = vertexCountOf(drawing, n);
    const properties = (attributes.tagStart[drawn + 1] - attributes.tagStart[drawn]) / 2;
    kind.weight += FEATURE_BYTES + VERTEX_BYTES * vertices + PROPERTY_BYTES * properties;
  });

  for (const path of pathsNearTile(topology, precision, x, y, 1)) {
    kinds.get(keyOf(shapes.pathFeature[path]))?.paths.push(path);
  }
  return [...kinds.values()].sort((a, b) => b.weight - a.weight);
}

/** Cuts the heaviest kinds down to one level. If they have nothing to give, the lighter ones must. */
function takeFromHeaviest(thinning: Thinning, kinds: Kind[], excess: number): boolean {
  if (kinds.length === 0) return false;
  let count = 0;
  let level = Infinity;
  for (let sum = 0; count < kinds.length && (count === 0 || kinds[count].weight > level); ) {
    sum += kinds[count++].weight;
    level = Math.max(0, (sum - excess) / count);
  }
  const gave = kinds.slice(0, count).map(({ paths, type, weight }) => thinning.giveUp(paths, type, 1 - level / weight));
  return gave.includes(true) || takeFromHeaviest(thinning, kinds.slice(count), excess);
}
