// 5. Points stay. A point of any shared layer stays in the polygons that held it.
//
// The grid cannot keep a point off a border that passes through the point's own cell. Such a point may end on it, or
// outside if that part of the polygon has closed up. Any other point ends strictly inside.

import { WORLD } from '../../../source/mercator.ts';
import { POINT } from '../../../source/source.ts';
import type { DrawnTile } from '../drawn/drawn-tile.ts';
import { distance, liesOn, type Point, squareAround, startOf } from '../measure/segment.ts';
import { mayLackPoints, mergesFaces } from '../source/leeway.ts';
import type { Subject } from '../source/subjects.ts';
import { isInThickPart } from '../source/thickness.ts';
import type { Scene } from './scene.ts';
import { placeOnSouthernEdge } from './southern-edge.ts';

/** How near a border a point must be, to be allowed to end on it: the diagonal of a cell. */
const NEAR_BORDER_GRID_STEPS = Math.SQRT2;

interface DrawnPoint {
  tile: DrawnTile;
  point: Point;
}

export function checkPointsStay(scene: Scene, tile: DrawnTile, sourceEdges: Int32Array): void {
  const { outline, subjects, findings } = scene;
  for (const edge of sourceEdges) {
    if (outline.typeOf(edge) !== POINT || subjects.ofEdge(edge).isIndependent) continue;
    const point = startOf(outline.edges.at(edge));
    const polygons = new Set(outline.polygonsNear(point).map((feature) => subjects.ofFeature(feature)));
    if (polygons.size === 0 || !someDrawingOf(scene, edge) || mayBeStoodInFor(scene, edge)) continue;
    for (const polygon of polygons) {
      const holders = polygon.isIndependent || mergesFaces(polygon.leeway) ? [] : polygon.index.ownersAround(point);
      const isHeld = (drawn: DrawnPoint): boolean => stays(scene, point, drawn, polygon, holders.length);
      if (holders.length === 0 || someDrawingOf(scene, edge, isHeld)) continue;
      const message = 'is not drawn inside a polygon that holds it';
      findings.add({ kind: 'moved', tile, point, feature: outline.edges.ownerOf(edge), other: holders[0], message });
    }
  }
}

/** Whether a point may be left out, and what seems to be its drawing may be that of another which looks like it. */
function mayBeStoodInFor({ outline, subjects, limit, precision }: Scene, edge: number): boolean {
  const subject = subjects.ofEdge(edge);
  const isOther = (other: number): boolean => other !== edge;
  return (
    mayLackPoints(subject.leeway) &&
    subject.index.someWithin(startOf(outline.edges.at(edge)), 2 * (limit + precision), isOther)
  );
}

/** Whether a drawn point, outside buffers, can stand for a source point and passes a test. */
export function someDrawingOf(
  { outline, subjects, drawn, limit, precision, gridStep }: Scene,
  edge: number,
  passes: (drawing: DrawnPoint) => boolean = () => true,
): boolean {
  const given = startOf(outline.edges.at(edge));
  const reach = given[1] + limit + precision >= WORLD ? limit + gridStep : limit;
  const isNear = (place?: Point): boolean => place !== undefined && distance(place, given) <= limit + precision;
  return drawn.near(given, reach).some((tile) =>
    tile.indexOf(subjects.ofEdge(edge)).someWithin(given, reach + precision, (found) => {
      const point = startOf(tile.edges.at(found));
      const standsForIt = isNear(point) || isNear(placeOnSouthernEdge(point, gridStep));
      return standsForIt && tile.holds(point) && passes({ tile, point });
    }),
  );
}

function stays(scene: Scene, point: Point, drawn: DrawnPoint, polygon: Subject, holders: number): boolean {
  const { outline, gridStep, precision, smallSize } = scene;
  const { inside, onBorder } = locate(drawn, polygon);
  if (inside >= holders) return true;
  const border = polygon.index.nearest(point, NEAR_BORDER_GRID_STEPS * gridStep + precision);
  if (!border) return false;
  return (
    inside + onBorder > 0 || outline.sizeAt(border.edge) < smallSize || !isInThickPart(polygon.index, point, gridStep)
  );
}

/** How many of a subject's drawn polygons have a point strictly inside, and how many on their border. */
function locate({ tile, point }: DrawnPoint, polygon: Subject): { inside: number; onBorder: number } {
  const index = tile.indexOf(polygon);
  const touched = index.search(squareAround(point, 0)).filter((edge) => liesOn(tile.edges.at(edge), ...point));
  const ownersOf = (edges: number[]): number[] => edges.map((edge) => tile.edges.ownerOf(edge));
  const onBorder = new Set(ownersOf(touched.filter((edge) => !tile.mayBeCut(edge))));
  const covering = new Set([...index.ownersAround(point), ...ownersOf(touched)]);
  return { inside: covering.size - onBorder.size, onBorder: onBorder.size };
}
