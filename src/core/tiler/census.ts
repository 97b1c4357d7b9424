import { emptyBoxes, widen } from '../base/boxes.ts';
import { DovetileError } from '../base/errors.ts';
import type { CheckedOptions, Settings } from '../base/options.ts';
import { firstZoomOf, lastZoomOf, MAX_ZOOM, zoomsIn } from '../base/zoom-set.ts';
import { addLayerCensus, type LayerCensus, layerCensusesOf } from '../generalise/layer-census.ts';
import { rulesOfLayers } from '../generalise/scheme.ts';
import { WORLD } from '../source/mercator.ts';
import { POINT } from '../source/source.ts';
import { arcCount, arcOf } from '../topology/arcs/arcs.ts';
import { pointsOf } from '../topology/arcs/shapes.ts';
import type { Topology } from '../topology/topology.ts';
import { sureZoomOf, walkLengthsOf } from './feature-size.ts';
import { countBySpacing, type ForeignPoints, SPACING_CLASSES } from './point-spacing.ts';

/** The whole planet to zoom 15 is 1.4 billion. */
const MOST_TILES = 2e9;
const LENGTH_CLASSES = 45;
/** Making a tile is about as much work as simplifying this many vertices. */
export const TILE_WORK = 200;

/** What there is to draw. It is counted feature by feature, so the counts of a source's pieces add up to its own. */
export interface Census {
  /** Features that are drawn, that have no length or area, and that have no zoom in the tileset. */
  drawn: number;
  withoutSize: number;
  outsideZooms: number;
  points: number;
  /** The latest zooms at which a feature first shows, and last shows. */
  latestFirstZoom: number;
  latestLastZoom: number;
  // In lattice units. A border counts once for each path along it.
  box: Float64Array;
  length: number;
  area: number;
  // These are counted only if the last zoom is to be picked.
  /** Entry n counts the edges from 2ⁿ up to 2ⁿ⁺¹ long. */
  edgesByLength: Float64Array;
  /** Entry z counts the features that are first large enough to be drawn at zoom z, unless their own zooms end before. */
  featuresBySureZoom: Float64Array;
  /** See `countBySpacing`. */
  pointsBySpacing: Float64Array;
  layers: LayerCensus[];
}

/** A piece of a source is told of the `foreign` points near its own. */
export function censusOf(topology: Topology, options: CheckedOptions, foreign?: ForeignPoints): Census {
  const { shapes, featureType, featureZooms } = topology;
  const census = emptyCensus();
  const isPicking = options.maxZoom === undefined;
  const walkLengths = walkLengthsOf(topology);
  const rules = rulesOfLayers(topology.layers, options);
  census.layers = layerCensusesOf(topology, rules);
  for (let feature = 0; feature < featureType.length; feature++) {
    const paths = shapes.featureStart[feature + 1] - shapes.featureStart[feature];
    const ownLastZoom = lastZoomOf(featureZooms[feature]);
    if (paths === 0) census.withoutSize++;
    else if (!(featureZooms[feature] & zoomsIn(options))) census.outsideZooms++;
    else {
      census.drawn++;
      if (isPicking) {
        const zoom = sureZoomOf(topology, feature, walkLengths, rules, options.extent);
        if (zoom <= ownLastZoom) census.featuresBySureZoom[zoom]++;
      }
    }
    if (featureType[feature] === POINT) census.points += paths;
    census.area += shapes.largestRingArea[feature];
    census.latestFirstZoom = Math.max(census.latestFirstZoom, firstZoomOf(featureZooms[feature]));
    census.latestLastZoom = Math.max(census.latestLastZoom, ownLastZoom);
  }
  widenToAll(census.box, shapes.pathBoxes);
  census.length = measureEdges(topology, walkLengths, isPicking ? census.edgesByLength : undefined);
  if (isPicking) census.pointsBySpacing = countBySpacing(pointsOf(shapes, featureType), foreign);
  return census;
}

export function joinCensuses(parts: Census[]): Census {
  const sum = emptyCensus();
  for (const part of parts) {
    for (const key of ['drawn', 'withoutSize', 'outsideZooms', 'points', 'length', 'area'] as const)
      sum[key] += part[key];
    for (const key of ['edgesByLength', 'featuresBySureZoom', 'pointsBySpacing'] as const)
      for (let n = 0; n < sum[key].length; n++) sum[key][n] += part[key][n];
    for (const key of ['latestFirstZoom', 'latestLastZoom'] as const) sum[key] = Math.max(sum[key], part[key]);
    sum.layers = part.layers.map((layer, n) => (sum.layers[n] ? addLayerCensus(sum.layers[n], layer) : layer));
    if (part.box[0] <= part.box[2]) widenToAll(sum.box, part.box);
  }
  return sum;
}

/** Roughly how many tiles of a zoom hold something: those that polygons fill, and those that borders pass. */
export function tilesAt(zoom: number, { area, length }: Census): number {
  return Math.min(4 ** zoom, 1 + (area / WORLD / WORLD) * 4 ** zoom + (length / WORLD) * 2 ** zoom);
}

/** The same for all zooms of a build, which may want only so many of each. Refuses more tiles than any map needs. */
export function checkTileCount(
  census: Census,
  { minZoom, maxZoom }: Settings,
  mostAt = (_zoom: number) => Infinity,
): number {
  let tiles = 0;
  for (let zoom = minZoom; zoom <= maxZoom; zoom++) {
    tiles += Math.min(tilesAt(zoom, census), mostAt(zoom));
    if (tiles <= MOST_TILES) continue;
    const problem = `zooms ${minZoom} to ${maxZoom} of this data need over ${MOST_TILES / 1e9} billion tiles`;
    const remedy = `end at zoom ${zoom - 1} or before, and let the map magnify that`;
    throw new DovetileError('BAD_OPTION', `${problem}; ${remedy}`);
  }
  return tiles;
}

function emptyCensus(): Census {
  const counts = { drawn: 0, withoutSize: 0, outsideZooms: 0, points: 0, length: 0, area: 0 };
  return {
    ...counts,
    latestFirstZoom: 0,
    latestLastZoom: 0,
    box: emptyBoxes(1),
    layers: [],
    edgesByLength: new Float64Array(LENGTH_CLASSES),
    featuresBySureZoom: new Float64Array(MAX_ZOOM + 1),
    pointsBySpacing: new Float64Array(SPACING_CLASSES),
  };
}

function widenToAll(box: Float64Array, corners: Float64Array): void {
  for (let i = 0; i < corners.length; i += 2) widen(box, 0, corners[i], corners[i + 1]);
}

/** Returns the length of all edges, as a walk along the axes. */
function measureEdges({ arcs, shapes }: Topology, walkLengths: Float64Array, edgesByLength?: Float64Array): number {
  const { xy, arcStart } = arcs;
  const uses = new Int32Array(arcCount(arcs));
  for (let r = 0; r < shapes.references.length; r++) uses[arcOf(shapes.references[r])]++;
  let length = 0;
  for (let arc = 0; arc < uses.length; arc++) {
    length += uses[arc] * walkLengths[arc];
    if (edgesByLength) countByLength(xy, arcStart[arc], arcStart[arc + 1] - 1, uses[arc], edgesByLength);
  }
  return length;
}

function countByLength(xy: Float64Array, first: number, last: number, uses: number, counts: Float64Array): void {
  for (let i = 2 * first; i < 2 * last; i += 2) {
    const dx = xy[i + 2] - xy[i];
    const dy = xy[i + 3] - xy[i + 1];
    counts[Math.log2(dx * dx + dy * dy) >> 1] += uses;
  }
}
