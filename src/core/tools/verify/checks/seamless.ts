// 7. Seamless. Tiles agree at their edges to an eighth of a pixel.
//
// A step is measured across the outline, not along the seam, where a shallow crossing would magnify it.

import { LINE, POLYGON } from '../../../source/source.ts';
import type { DrawnTile } from '../drawn/drawn-tile.ts';
import { lazy } from '../measure/collections.ts';
import { type Farthest, farthest, isCovered, uncovered } from '../measure/cover.ts';
import { EdgeIndex } from '../measure/edge-index.ts';
import { Edges } from '../measure/edges.ts';
import { boxAround, clip, type Point, partOf, pointAt, type Segment } from '../measure/segment.ts';
import type { Subject } from '../source/subjects.ts';
import type { Scene } from './scene.ts';

/** Where two tiles meet. */
interface Seam {
  /** The west or north tile, and the east or south one. */
  tiles: [DrawnTile, DrawnTile];
  /** 0 if x is the same all along the seam, and 1 if y is. */
  axis: number;
  line: Segment;
}

/** Checks the east and south sides of a tile, and those other sides that no tile will check. */
export function checkSeamless(scene: Scene, tile: DrawnTile): void {
  const { drawn, zoom } = scene;
  const { x, y } = tile;
  if (!drawn.has(x, y)) return;
  checkSeam(scene, tile, drawn.tile(x + 1, y), 0);
  if (y + 1 < 2 ** zoom) checkSeam(scene, tile, drawn.tile(x, y + 1), 1);
  if (!drawn.has(x - 1, y)) checkSeam(scene, drawn.tile(x - 1, y), tile, 0);
  if (y > 0 && !drawn.has(x, y - 1)) checkSeam(scene, drawn.tile(x, y - 1), tile, 1);
}

function checkSeam(scene: Scene, before: DrawnTile, after: DrawnTile, axis: number): void {
  const { findings, precision, scope } = scene;
  if (scope && !(scope.has(before.x, before.y) && scope.has(after.x, after.y))) return;
  const seam: Seam = { tiles: [before, after], axis, line: [after.box[0], after.box[1], before.box[2], before.box[3]] };
  for (const subject of new Set(seam.tiles.flatMap((tile) => subjectsReaching(tile, seam)))) {
    const steps = subject.type === POLYGON ? stepsInFill(scene, seam, subject) : stepsInLine(scene, seam, subject);
    for (const { point, distance: size } of steps) {
      findings.worstSeam = Math.max(findings.worstSeam, size);
      if (size <= scene.seam + precision) continue;
      const [feature] = before.bySubject.get(subject) ?? after.bySubject.get(subject) ?? [];
      const message = `does not join up with the tile to the ${axis === 0 ? 'west' : 'north'}`;
      findings.add({ kind: 'seam', tile: after, point, feature, size, message });
    }
  }
}

function subjectsReaching(tile: DrawnTile, { axis, line }: Seam): Subject[] {
  const reaching = tile.features.filter(({ type, range }) => {
    const box = tile.edges.boxOf(range);
    return (type === LINE || type === POLYGON) && box[axis] <= line[axis] && box[axis + 2] >= line[axis];
  });
  return reaching.map(({ subject }) => subject).filter((subject) => subject !== undefined);
}

/** A step up to this size is neither a fault nor the largest so far, so it need not be measured. */
function negligibleStep({ findings, seam: tolerance, precision }: Scene): number {
  return Math.min(findings.worstSeam + precision, tolerance);
}

/** From where a line goes on into one tile's buffer, to the line in the other tile. */
function* stepsInLine(scene: Scene, seam: Seam, subject: Subject): Iterable<Farthest> {
  for (const side of [0, 1]) {
    const [tile, other] = [seam.tiles[side], seam.tiles[1 - side]];
    const bySeam = partsBySeam(scene, seam, [other], subject);
    for (const { point } of passages(seam, tile, subject, 1 - side)) {
      if (!tile.holds(point) || bySeam.someWithin(point, negligibleStep(scene))) continue;
      yield { point, distance: other.indexOf(subject).distanceFrom(point, scene.cap) };
    }
  }
}

function* stepsInFill(scene: Scene, seam: Seam, subject: Subject): Iterable<Farthest> {
  const bySeam = lazy(() => partsBySeam(scene, seam, seam.tiles, subject));
  for (const stretch of disagreements(seam, subject)) {
    if (isCovered(stretch, bySeam(), Math.min(negligibleStep(scene) / 2, scene.limit))) continue;
    const step = stepInFill(scene, seam, subject, stretch);
    if (step) yield step;
  }
}

/** Where the tiles are filled differently, the step is twice the distance to the nearer of their outlines. */
function stepInFill(scene: Scene, seam: Seam, subject: Subject, stretch: Segment): Farthest | undefined {
  const { squares, limit, cap, precision } = scene;
  const [alongSeam, outlines] = [new Edges(), new Edges()];
  for (const tile of seam.tiles) {
    for (const edge of tile.indexOf(subject).search(boxAround(stretch, limit))) {
      const segment = tile.edges.at(edge);
      (runsAlong(seam, segment) ? alongSeam : outlines).addPath(segment, 0);
    }
  }
  // An edge along the seam is a true border where the source or a square has one there, and else a cut.
  const notBorder = [
    ...uncovered(stretch, new EdgeIndex(alongSeam), precision),
    ...(squares?.mayReach(subject, pointAt(stretch, 0.5))
      ? []
      : uncovered(stretch, subject.ground.index, limit + precision)),
  ];
  const index = new EdgeIndex(outlines);
  const steps = notBorder.flatMap((gap) => farthest(partOf(stretch, gap), index, 0, cap / 2, precision / 2) ?? []);
  const [worst] = steps.sort((a, b) => b.distance - a.distance);
  return worst && { point: worst.point, distance: 2 * worst.distance };
}

/** The parts by the seam of edges that do not run along it. Their boxes overlap far less than those of whole edges. */
function partsBySeam({ seam: tolerance }: Scene, seam: Seam, tiles: DrawnTile[], subject: Subject): EdgeIndex {
  const strip = boxAround(seam.line, tolerance);
  const parts = new Edges();
  for (const tile of tiles) {
    for (const edge of tile.indexOf(subject).search(strip)) {
      const segment = tile.edges.at(edge);
      const part = runsAlong(seam, segment) ? undefined : clip(segment, strip);
      if (part) parts.addPath(part, 0);
    }
  }
  return new EdgeIndex(parts);
}

function runsAlong({ axis, line }: Seam, segment: Segment): boolean {
  return segment[axis] === line[axis] && segment[axis + 2] === line[axis];
}

/** The stretches of the seam that are filled on one side and not, or not as many times, on the other. */
function disagreements(seam: Seam, subject: Subject): Segment[] {
  const { tiles, axis, line } = seam;
  const along = 1 - axis;
  const changes = [0, 1].flatMap((side) =>
    passages(seam, tiles[side], subject, side).map(({ point, direction }) => ({ at: point[along], direction, side })),
  );
  changes.sort((a, b) => a.at - b.at);
  const windings = [0, 0];
  const stretches: Segment[] = [];
  for (let i = 0; i + 1 < changes.length; i++) {
    windings[changes[i].side] += changes[i].direction;
    const stretch: Segment = [...line];
    stretch[along] = Math.max(line[along], changes[i].at);
    stretch[along + 2] = Math.min(line[along + 2], changes[i + 1].at);
    if (stretch[along] < stretch[along + 2] && Math.abs(windings[0]) !== Math.abs(windings[1])) stretches.push(stretch);
  }
  return stretches;
}

/** Where a subject's edges pass between the seam's line and one side of it, and which way. */
function passages({ axis, line }: Seam, tile: DrawnTile, subject: Subject, side: number) {
  const at = line[axis];
  const isOnSide = (value: number): boolean => (side === 0 ? value < at : value > at);
  const found: { point: Point; direction: number }[] = [];
  for (const edge of tile
    .indexOf(subject)
    .search(axis === 0 ? [at, -Infinity, at, Infinity] : [-Infinity, at, Infinity, at])) {
    const segment = tile.edges.at(edge);
    const [from, to] = [segment[axis], segment[axis + 2]];
    if (isOnSide(from) === isOnSide(to)) continue;
    const point = pointAt(segment, (at - from) / (to - from));
    point[axis] = at;
    found.push({ point, direction: Math.sign(to - from) });
  }
  return found;
}
