// Which features may take their figures with them, if they are in no tile.

import { WORLD } from '../../../source/mercator.ts';
import { POINT } from '../../../source/source.ts';
import { sumOf } from '../figures/aggregates.ts';
import { type Leeway, mergesFaces } from '../figures/leeway.ts';
import { append } from '../measure/collections.ts';
import { lengthOf, sideOfBox } from '../measure/segment.ts';
import { mayBeUnder, mayReach } from '../measure/sizes.ts';
import { type Face, type Island, islandsAmong } from '../source/faces.ts';
import type { Subject } from '../source/subjects.ts';
import { discsBeside, samplesAlong } from '../source/thickness.ts';
import { findWhatMustShow } from './nothing-vanishes.ts';
import type { ZoomScene } from './scene.ts';

export function lossTestOf(scene: ZoomScene, leeway: Leeway, subjects: Subject[]): (feature: number) => boolean {
  const { type, rules, spacing, isThinned } = leeway;
  if (type === POINT) return () => rules.clusterPixels === 0 && (spacing > 0 || isThinned);
  if (!mergesFaces(leeway)) return (feature) => !findWhatMustShow(scene, scene.subjects.ofFeature(feature), feature);

  const { islands } = scene.outline.coverageOf(leeway.layer);
  const faces = islands.flatMap((island) => island.faces);
  const losable = new Set(closingFaces(scene, faces, leeway.minArea));
  const drawsNothing = subjects.every((subject) => scene.census.of(subject).length === 0);
  // With an aggregate, a dropped island leaves its figures to another polygon, but that may close up in turn.
  if (rules.aggregates.length === 0 || drawsNothing || losable.size > 0) {
    for (const island of droppableIslands(scene, islands, leeway)) for (const face of island.faces) losable.add(face);
  }
  const byFeature = new Map<number, Face[]>();
  for (const face of faces) append(byFeature, face.feature, face);
  // The figures of a feature that is merged away follow one of its faces.
  return (feature) => byFeature.get(feature)?.some((face) => losable.has(face)) ?? true;
}

const mayLoseSquares = ({ smallSize }: ZoomScene, { minArea }: Leeway): boolean => minArea < smallSize * smallSize;

/** Squares carry the figures of small islands, unless there is too little of those for even one. */
function droppableIslands(scene: ZoomScene, islands: Island[], leeway: Leeway): Island[] {
  const { minArea, isThinned } = leeway;
  if (isThinned) return islands;
  const small = islands.filter(({ area }) => mayBeUnder(area, minArea));
  const onMap = small.filter(({ box }) => box[0] >= 0 && box[2] <= WORLD);
  const mayAllGo = mayLoseSquares(scene, leeway) || mayBeUnder(sumOf(onMap.map(({ area }) => area)), minArea);
  return mayAllGo ? small : [];
}

/**
 * The faces that may close up, with all that they are merged with. That has at least the least area, so unless this is
 * under a pixel, it is long and thin: a sliver with crumbs beside it, or a narrow string of thin faces.
 */
function closingFaces(scene: ZoomScene, faces: Face[], minArea: number): Face[] {
  const { smallSize, gridStep } = scene;
  const isSmall = ({ box }: Face): boolean => sideOfBox(box) < smallSize;
  if (minArea < smallSize * smallSize) return faces.filter((face) => isSmall(face) || isThin(scene, face));

  const longEnough = (runs: Island[]): Island[] => runs.filter(({ area }) => mayReach(area, minArea));
  const thin = new Set<Face | undefined>(faces.filter((face) => isThin(scene, face)));
  const isSliver = (face?: Face): boolean => face !== undefined && thin.has(face) && !isSmall(face);
  const isNarrow = ({ faces, area }: Island): boolean =>
    area <=
    gridStep *
      sumOf(faces.flatMap(({ borders }) => [...borders].map(([other, length]) => (thin.has(other) ? 0 : length))));
  return longEnough(islandsAmong([...thin] as Face[])).flatMap((run) => {
    if (isNarrow(run)) return run.faces;
    const bySlivers = run.faces.filter((face) => isSliver(face) || [...face.borders.keys()].some(isSliver));
    return longEnough(islandsAmong(bySlivers))
      .filter(({ box }) => sideOfBox(box) >= smallSize)
      .flatMap(({ faces }) => faces);
  });
}

/** Whether no disc two grid steps across fits into a face. */
function isThin({ outline, subjects, gridStep }: ZoomScene, { edges, feature, area, middle }: Face): boolean {
  if (area < Math.PI * gridStep * gridStep) return true;
  const index = subjects.ofFeature(feature).indexOf(feature);
  if (!index.someWithin(middle, gridStep)) return false;
  return !edges.some((edge) => {
    const segment = outline.edges.at(edge);
    return samplesAlong(lengthOf(segment), gridStep).some((share) =>
      discsBeside(index, segment, share, gridStep).some(({ centre }) => index.ownersAround(centre).length > 0),
    );
  });
}
