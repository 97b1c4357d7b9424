import type { Position } from 'geojson';
import type { LongEdges } from '../base/options.ts';
import { latitudeToY, longitudeToX, WORLD } from './mercator.ts';

/** Lattice coordinates x0, y0, x1, y1, … of one path. A ring repeats its first vertex at the end. */
export type Path = number[];

/** Files often hold 179.9999999 or 180.0000004 for the antimeridian. */
const SEAM_SLACK_DEGREES = 1e-5;
/** A box has no more, and one from -179.9 to 179.9 is most likely meant to be wide. */
const BOX_POSITIONS = 5;

export interface UnwrapOptions {
  longEdges?: LongEdges;
  /** Told of an edge that was taken the short way by default, unless it is plainly a step of a detailed border. */
  onDoubt?(): void;
}

/**
 * Projects a path so that it is continuous: where it jumps across the antimeridian, x runs on past the
 * world's edge. A ring is closed if it was not. A ring around a pole ends one world from its start.
 */
export function unwrap(positions: Position[], isRing: boolean, { longEdges, onDoubt }: UnwrapOptions = {}): Path {
  const [first] = positions;
  const last = positions[positions.length - 1];
  const closed = isRing && (first[0] !== last[0] || first[1] !== last[1]) ? [...positions, first] : positions;
  const path: Path = [];
  let shift = 0;
  let wholeTurnsAreJumps: boolean | undefined;
  for (let i = 0; i < closed.length; i++) {
    const step = i === 0 ? 0 : closed[i][0] - closed[i - 1][0];
    if (isWholeTurn(step)) {
      wholeTurnsAreJumps ??= isRing && closesBesideSeam(closed);
      if (wholeTurnsAreJumps || passesThrough(closed, i, isRing)) shift -= Math.sign(step) * WORLD;
    } else if (Math.abs(step) > 180 && longEdges !== 'as-written' && takesShortWay(closed[i - 1][0], closed[i][0])) {
      shift -= Math.sign(step) * WORLD;
      if (!longEdges && (Math.abs(step) < 359 || closed.length <= BOX_POSITIONS)) onDoubt?.();
    }
    path.push(longitudeToX(closed[i][0]) + shift, latitudeToY(closed[i][1]));
  }
  return path;
}

/** For an edge that is over 180 degrees long as written. */
function takesShortWay(from: number, to: number): boolean {
  // Data that reaches the antimeridian or passes it is already cut or unwrapped: believe its long edges.
  const knowsTheSeam = Math.max(Math.abs(from), Math.abs(to)) >= 180 - SEAM_SLACK_DEGREES;
  return !knowsTheSeam || Math.abs(360 - Math.abs(to - from)) < 90;
}

/** An edge from 180 to -180 may go all round the world, or nowhere. The next two functions tell which. */
function isWholeTurn(step: number): boolean {
  return Math.abs(360 - Math.abs(step)) <= SEAM_SLACK_DEGREES;
}

/** Whether a ring closes, with some width, if all its edges take the short way. It then writes 180 and -180 at will. */
function closesBesideSeam(ring: Position[]): boolean {
  let turns = 0;
  let widestStep = 0;
  for (let i = 1; i < ring.length; i++) {
    const step = ring[i][0] - ring[i - 1][0];
    if (isWholeTurn(step) && Math.abs(ring[i][1]) >= 85) return false;
    turns += Math.round(step / 360);
    widestStep = Math.max(widestStep, Math.abs(step - 360 * Math.round(step / 360)));
  }
  return turns === 0 && widestStep > SEAM_SLACK_DEGREES && widestStep < 90;
}

/**
 * Whether a path passes through the antimeridian at the edge into `positions[end]`, rather than along it.
 *
 *     ──•180 ┊ -180•──        -180•────────────•180
 *                                 │            │
 */
function passesThrough(positions: Position[], end: number, isRing: boolean): boolean {
  const before = neighbour(positions, end - 1, -1, isRing) - positions[end - 1][0];
  const after = neighbour(positions, end, 1, isRing) - positions[end][0];
  return [before, after].some((degrees) => Math.abs(degrees) > SEAM_SLACK_DEGREES && Math.abs(degrees) < 90);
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
