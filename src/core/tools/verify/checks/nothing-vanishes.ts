// 6. Nothing vanishes. Every line and polygon of a pixel or more is there.
//
// A feature that is all small rings and thin parts may close up altogether. One that is drawn only in part, or is
// one of several that look alike, is found by the check of accuracy.

import { WORLD } from '../../../source/mercator.ts';
import { LINE, POINT } from '../../../source/source.ts';
import { remember } from '../measure/collections.ts';
import { type Box, clip, lengthOf, type Point, startOf } from '../measure/segment.ts';
import { mergesFaces } from '../source/leeway.ts';
import type { Subject } from '../source/subjects.ts';
import { discsBeside, samplesAlong } from '../source/thickness.ts';
import type { Scene } from './scene.ts';

const MAP: Box = [0, 0, WORLD, WORLD];

export function checkFeaturesAreThere(scene: Scene, drawnSubjects: Set<Subject>): void {
  for (const subject of scene.subjects.all()) {
    if (subject.type === POINT || drawnSubjects.has(subject) || mergesFaces(subject.leeway)) continue;
    for (const feature of subject.features) {
      const sign = findWhatMustShow(scene, subject, feature);
      if (sign && (scene.scope?.surrounds(sign.point, scene.limit) ?? true))
        scene.findings.add({ kind: 'missing', ...sign, feature, message: 'is in no tile' });
    }
  }
}

/** A place where the feature has no excuse to vanish, and how far across it is there. */
export function findWhatMustShow(
  scene: Scene,
  subject: Subject,
  feature: number,
): { point: Point; size: number } | undefined {
  const { outline, gridStep, smallSize } = scene;
  const isInside = (point: Point): boolean => subject.index.ownersAround(point).includes(feature);
  const [from, to] = outline.ranges[feature];
  const pathSizes = new Map<number, number>();
  let isOutlineOnMap = false;
  for (let edge = from; edge < to; edge++) {
    const segment = clip(outline.edges.at(edge), MAP);
    if (!segment) continue;
    isOutlineOnMap = true;
    if (scene.mayGo?.(edge)) continue;
    // Small rings that join up into a large feature may not all vanish.
    const path = outline.edges.pathOf(edge);
    const size = remember(pathSizes, path, () => outline.edges.sizeOf(path));
    if (size < smallSize || lengthOf(segment) === 0) continue;
    if (subject.type === LINE) return { point: startOf(segment), size };
    for (const share of samplesAlong(lengthOf(segment), gridStep)) {
      const discs = discsBeside(subject.index, segment, share, gridStep);
      const disc = discs.find(({ centre }) => centre[1] > 0 && centre[1] < WORLD && isInside(centre));
      if (disc) return { point: disc.centre, size };
    }
  }
  const middle: Point = [WORLD / 2, WORLD / 2];
  return !isOutlineOnMap && subject.type !== LINE && isInside(middle) ? { point: middle, size: WORLD } : undefined;
}
