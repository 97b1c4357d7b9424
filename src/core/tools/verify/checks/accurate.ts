// 1. Accurate. Every drawn border is within the limit of its source, and the source within the limit of it.
//    Only a ring under a pixel across, or a part thinner than two grid steps, may close up.

import { LINE, POINT, POLYGON } from '../../../source/source.ts';
import { Counterparts } from '../drawn/counterparts.ts';
import type { DrawnFeature, DrawnTile } from '../drawn/drawn-tile.ts';
import { type Farthest, farthest, isCovered, spanOfGaps, uncovered } from '../measure/cover.ts';
import type { EdgeIndex } from '../measure/edge-index.ts';
import {
  clip,
  distance,
  lengthOf,
  type Point,
  partOf,
  pointAt,
  pointBeside,
  type Segment,
  startOf,
} from '../measure/segment.ts';
import { mergesFaces } from '../source/leeway.ts';
import type { Subject } from '../source/subjects.ts';
import { type Disc, discsBeside, samplesAlong } from '../source/thickness.ts';
import type { Scene } from './scene.ts';
import { placeOnSouthernEdge } from './southern-edge.ts';

/** Where a line leaves a tile at a shallow angle, its box there differs from its source's by many times the limit. */
const PAIRING_LIMITS = 16;

export function checkAccurate(scene: Scene, tile: DrawnTile, sourceEdges: Int32Array): void {
  const { outline, subjects, limit } = scene;
  const counterparts = new Counterparts(tile, outline, subjects, sourceEdges, PAIRING_LIMITS * limit);
  checkDrawnIsNearSource(scene, tile, counterparts);
  checkSourceIsNearDrawn(scene, tile, sourceEdges, counterparts);
}

export function checkDrawnIsNearSource(scene: Scene, tile: DrawnTile, counterparts?: Counterparts): void {
  for (const feature of tile.features) {
    if (feature.paths.length === 0) continue;
    if (feature.subject) findStrays(scene, tile, feature, feature.subject, counterparts?.sourceOf(feature));
    else {
      const point = startOf(tile.edges.at(feature.range[0]));
      scene.findings.add({ kind: 'unknown', tile, point, feature, message: 'matches no feature of the source' });
    }
  }
}

function findStrays(
  scene: Scene,
  tile: DrawnTile,
  feature: DrawnFeature,
  subject: Subject,
  counterpart?: EdgeIndex,
): void {
  const { findings, squares, limit, cap, precision } = scene;
  let longest: Segment | undefined;
  for (let edge = feature.range[0]; edge < feature.range[1]; edge++) {
    const drawn = tile.shown(edge);
    if (!drawn) continue;
    const shown = feature.type === POINT ? standingFor(scene, subject, drawn) : drawn;
    if (lengthOf(shown) > (longest ? lengthOf(longest) : 0)) longest = shown;
    const floor = Math.min(findings.worstError, limit);
    const doubtful = counterpart ? spanOfGaps(shown, counterpart, floor + precision) : shown;
    for (const part of doubtful ? (squares?.partsBeyond(subject, doubtful) ?? [doubtful]) : []) {
      const worst = farthest(part, subject.ground.index, floor, cap, precision);
      if (!worst) continue;
      const { point, distance: size } = worst;
      findings.worstError = Math.max(findings.worstError, size);
      if (size > limit + precision) {
        findings.add({ kind: 'stray', tile, point, feature, size, message: 'is drawn too far from its source' });
      }
    }
  }
  if (feature.type !== POLYGON || mergesFaces(subject.leeway)) return;
  // An outline can be in the right place with the wrong side filled, or be filled twice.
  const [minX, minY, maxX, maxY] = tile.box;
  const probe: Point = longest ? pointBeside(longest, 0.5, 3 * limit) : [(minX + maxX) / 2, (minY + maxY) / 2];
  if (tile.holds(probe) && isMisfilled(scene, tile, subject, probe)) {
    findings.add({ kind: 'misfilled', tile, point: probe, feature, message: 'is not filled as its source is' });
  }
}

/** A drawn point, or the place on the southern edge that it may stand for if that is nearer the source. */
function standingFor({ gridStep, cap }: Scene, { index }: Subject, drawn: Segment): Segment {
  const onEdge = placeOnSouthernEdge(startOf(drawn), gridStep);
  const isNearer = onEdge && index.distanceFrom(onEdge, cap) < index.distanceFrom(startOf(drawn), cap);
  return isNearer ? [...onEdge, ...onEdge] : drawn;
}

function isMisfilled({ limit, precision }: Scene, tile: DrawnTile, subject: Subject, point: Point): boolean {
  const [source, drawn] = [subject.index, tile.indexOf(subject)];
  if (source.someWithin(point, limit + precision) || drawn.someWithin(point, limit)) return false;
  return source.ownersAround(point).length !== drawn.ownersAround(point).length;
}

function checkSourceIsNearDrawn(
  scene: Scene,
  tile: DrawnTile,
  sourceEdges: Int32Array,
  counterparts: Counterparts,
): void {
  const { outline, subjects, findings, limit, precision, smallSize } = scene;
  for (const edge of sourceEdges) {
    const subject = subjects.ofEdge(edge);
    if (subject.type === POINT || outline.sizeAt(edge) < smallSize || scene.mayGo?.(edge)) continue;
    const segment = clip(outline.edges.at(edge), tile.box);
    if (!segment) continue;
    const feature = outline.edges.ownerOf(edge);
    const counterpart = counterparts.drawingOf(feature);
    if (counterpart && isCovered(segment, counterpart, limit + precision)) continue;
    for (const gap of uncovered(segment, tile.indexOf(subject), limit + precision)) {
      const lost = findLost(scene, tile, subject, partOf(segment, gap));
      if (!lost) continue;
      findings.add({ kind: 'lost', tile, point: lost.point, feature, size: lost.distance, message: LOST });
      break;
    }
  }
}

const LOST = 'has nothing drawn near this part of its source';

/** The worst point without an excuse, on or beside a stretch of source that this tile draws nothing near. */
function findLost(scene: Scene, tile: DrawnTile, subject: Subject, gap: Segment): Farthest | undefined {
  if (lengthOf(gap) === 0) return undefined;
  const pointsToDraw = (share: number): Point[] =>
    subject.type === LINE
      ? [pointAt(gap, share)]
      : discsBeside(subject.index, gap, share, scene.gridStep)
          .filter((disc) => mustBeDrawn(scene, tile, subject, disc))
          .map(({ contact }) => contact);

  let worst: Farthest | undefined;
  for (const point of samplesAlong(lengthOf(gap), scene.gridStep).flatMap(pointsToDraw)) {
    const distance = distanceToDrawn(scene, subject, point);
    if (distance > (worst?.distance ?? scene.limit + 2 * scene.precision)) worst = { point, distance };
  }
  return worst;
}

/** Without a buffer, the nearest drawn point may be in the next tile. */
function distanceToDrawn({ drawn, limit, cap }: Scene, subject: Subject, point: Point): number {
  return Math.min(...drawn.near(point, limit).map((tile) => tile.indexOf(subject).distanceFrom(point, cap)));
}

/** Whether the outline that a disc touches is missed, given that nothing is drawn near it. */
function mustBeDrawn(scene: Scene, tile: DrawnTile, subject: Subject, { centre, contact, edge }: Disc): boolean {
  const { outline, gridStep, smallSize } = scene;
  const isOfSmallRing = (twin: number) => outline.typeOf(twin) === POLYGON && outline.sizeAt(twin) < smallSize;
  if (!tile.holds(contact) || outline.twins.of(edge).some(isOfSmallRing)) return false;

  // If the disc is drawn as it should be, then it is the other side of the outline that has closed up.
  const owners = subject.index.ownersAround(centre);
  if (owners.length !== tile.indexOf(subject).ownersAround(contact).length) return true;

  // But between two features of one subject, both sides look the same.
  if (subject.features.length === 1) return false;
  const opposite = pointAt([...centre, ...contact], 1 + gridStep / distance(centre, contact));
  const isThick = !subject.index.someWithin(opposite, 0.99 * gridStep);
  return isThick && `${subject.index.ownersAround(opposite)}` !== `${owners}`;
}
