import type { Position } from 'geojson';
import { latitudeToY, longitudeToX, WORLD } from './mercator.ts';

/** Lattice coordinates x0, y0, x1, y1, … of one path. A ring repeats its first vertex at the end. */
export type Path = number[];

/** Files often hold 179.9999999 or 180.0000004 for the antimeridian. */
const SEAM_SLACK_DEGREES = 1e-5;

/**
 * Projects a path so that it is continuous: where it jumps across the antimeridian, x runs on past the
 * world's edge. A ring is closed if it was not. A ring around a pole ends one world from its start.
 */
export function unwrap(positions: Position[], isRing: boolean): Path {
  const [first] = positions;
  const last = positions[positions.length - 1];
  const closed = isRing && (first[0] !== last[0] || first[1] !== last[1]) ? [...positions, first] : positions;
  const path: Path = [];
  let shift = 0;
  for (let i = 0; i < closed.length; i++) {
    const step = i === 0 ? 0 : closed[i][0] - closed[i - 1][0];
    if (Math.abs(step) > 180 && isJump(closed, i, isRing)) shift -= Math.sign(step) * WORLD;
    path.push(longitudeToX(closed[i][0]) + shift, latitudeToY(closed[i][1]));
  }
  return path;
}

/** Whether the edge into `positions[end]`, over 180 degrees long as written, takes the short way round. */
function isJump(positions: Position[], end: number, isRing: boolean): boolean {
  const from = positions[end - 1][0];
  const to = positions[end][0];
  const shortWay = 360 - Math.abs(to - from);
  if (Math.abs(shortWay) > SEAM_SLACK_DEGREES) {
    // Data that reaches the antimeridian or passes it is already cut or unwrapped: believe its long edges.
    const knowsTheSeam = Math.max(Math.abs(from), Math.abs(to)) >= 180 - SEAM_SLACK_DEGREES;
    return knowsTheSeam ? Math.abs(shortWay) < 90 : true;
  }
  // From 180 to -180 is a step of no length if the path is passing through, and else a whole turn:
  //
  //     ──•180 ┊ -180•──        -180•────────────•180
  //                                 │            │
  const approach = [neighbour(positions, end - 1, -1, isRing) - from, neighbour(positions, end, 1, isRing) - to];
  return approach.some((degrees) => Math.abs(degrees) > SEAM_SLACK_DEGREES && Math.abs(degrees) < 90);
}

/** The longitude of the next distinct position from `index` on, or its own where there is none. */
function neighbour(positions: Position[], index: number, direction: 1 | -1, isRing: boolean): number {
  const [longitude, latitude] = positions[index];
  for (let steps = 1; steps < positions.length; steps++) {
    const at = index + steps * direction;
    const other = positions[isRing ? (at + positions.length) % positions.length : at];
    if (!other) break;
    if (other[0] !== longitude || other[1] !== latitude) return other[0];
  }
  return longitude;
}

/** Whether an unwrapped ring goes round a pole. */
export function circlesPole(ring: Path): boolean {
  return ring[0] !== ring[ring.length - 2];
}

/** The mean y of a ring around a pole, weighted by longitude. */
export function meanY(ring: Path): number {
  let sum = 0;
  for (let i = 2; i < ring.length; i += 2) sum += ((ring[i] - ring[i - 2]) * (ring[i + 1] + ring[i - 1])) / 2;
  return sum / (ring[ring.length - 2] - ring[0]);
}

/** Closes a ring around a pole along the pole's side of the map, with a turn to spare at each end. */
export function closeOverPole(ring: Path, poleY: number): Path {
  const turn = ring[ring.length - 2] - ring[0];
  const turnsAway = Math.round((ring[0] - WORLD / 2) / turn);
  const closed: Path = [];
  for (let copy = -2 - turnsAway; copy < 2 - turnsAway; copy++) {
    for (let i = 0; i < ring.length; i += 2) closed.push(ring[i] + copy * turn, ring[i + 1]);
  }
  closed.push(closed[closed.length - 2], poleY, closed[0], poleY, closed[0], closed[1]);
  return closed;
}
