import { POINT, POLYGON } from '../../src/core/source/source.ts';
import type { DrawnFeature, DrawnTile } from '../../src/core/tools/verify/drawn/drawn-tile.ts';
import { EdgeIndex } from '../../src/core/tools/verify/measure/edge-index.ts';
import {
  distanceTo,
  endOf,
  nearestPointOn,
  type Point,
  type Segment,
  squareAround,
  startOf,
} from '../../src/core/tools/verify/measure/segment.ts';
import { type Closeup, LENS_PIXELS, type LensPath } from '../model.ts';
import { pixelAt } from '../projection.ts';
import { digitalZone } from './digital-zone.ts';
import type { Truth } from './truth.ts';

/** No method draws a segment farther than this from its source. */
const REACH_PIXELS = 2;

/** The source and a tile's drawing of it, around a point of that tile. */
export function closeupOf(truth: Truth, tile: DrawnTile, zoom: number, centre: Point): Closeup {
  const pixel = pixelAt(zoom);
  const [left, top] = centre.map((at) => at / pixel - LENS_PIXELS / 2);
  const toLens = ([x, y]: Point): Point => [x / pixel - left, y / pixel - top];
  const sourcePath = (edge: number): LensPath => {
    const segment = truth.outline.edges.at(edge);
    return [...toLens(startOf(segment)), ...toLens(endOf(segment))];
  };
  const drawnPath = (path: number[]): LensPath =>
    Array.from({ length: path.length / 2 }, (_, i) => toLens(tile.toLattice([path[2 * i], path[2 * i + 1]]))).flat();

  const reach = (LENS_PIXELS / 2 + REACH_PIXELS) * pixel;
  const sourceEdges = truth.edgesNear(centre, reach);
  const drawnEdges = new EdgeIndex(tile.edges).search(squareAround(centre, reach));
  const features = new Set(drawnEdges.map((edge) => tile.featureOf(edge)));
  for (const feature of polygonsAround(tile, centre)) features.add(feature);

  const segments = drawnEdges.filter((edge) => tile.featureOf(edge).type !== POINT);
  const chains = withoutTwins(tile, segments).map((edge) =>
    replacedChain(tile.featureOf(edge), tile.edges.at(edge), REACH_PIXELS * pixel),
  );
  return {
    gridOffset: [Math.ceil(left) - left, Math.ceil(top) - top],
    borders: sourceEdges.filter((edge) => (truth.across(edge) ?? -1) > edge).map(sourcePath),
    coasts: sourceEdges.filter((edge) => truth.isCoast(edge)).map(sourcePath),
    lines: sourceEdges.filter((edge) => truth.outline.typeOf(edge) !== POLYGON).map(sourcePath),
    drawn: [...features].map(({ properties, type, paths }) => ({
      tint: Number(properties.tint),
      isPolygon: type === POLYGON,
      paths: paths.map(drawnPath),
    })),
    zones: chains.map((chain) => chain && digitalZone(chain.map(toLens))?.flat()).filter((zone) => zone !== undefined),
  };
}

function polygonsAround(tile: DrawnTile, point: Point): DrawnFeature[] {
  const polygons = tile.features.filter(({ type }) => type === POLYGON).map(({ range }) => range);
  return new EdgeIndex(tile.edges, polygons).ownersAround(point).map((owner) => tile.features[owner]);
}

/** Of the edges that two neighbours both draw, one. */
function withoutTwins(tile: DrawnTile, edges: number[]): number[] {
  const nameOf = (segment: Segment): string => `${[startOf(segment), endOf(segment)].sort()}`;
  return [...new Map(edges.map((edge) => [nameOf(tile.grid.at(edge)), edge])).values()];
}

/** The stretch of source that a drawn segment stands for, found by walking the source from its start to its end. */
function replacedChain({ subject }: DrawnFeature, segment: Segment, reach: number): Point[] | undefined {
  const [first, last] = [startOf(segment), endOf(segment)].map((end) => subject?.index.nearest(end, reach)?.edge);
  if (!subject || first === undefined || last === undefined) return undefined;
  const { edges } = subject.index;
  const chain = [nearestPointOn(edges.at(first), ...startOf(segment))];
  for (let edge = first; edge !== last; ) {
    const vertex = endOf(edges.at(edge));
    edge = edges.step(edge, 1);
    if (edge < 0 || edge === first || distanceTo(segment, ...vertex) > reach) return undefined;
    chain.push(vertex);
  }
  return [...chain, nearestPointOn(edges.at(last), ...endOf(segment))];
}
