// Which features may take their figures with them, if they are in no tile.

import { WORLD } from '../../../source/mercator.ts';
import { POINT } from '../../../source/source.ts';
import { sumOf } from '../figures/aggregates.ts';
import { lazy } from '../measure/collections.ts';
import { EdgeIndex } from '../measure/edge-index.ts';
import { addToRanges, type Range } from '../measure/edges.ts';
import { sideOfBox } from '../measure/segment.ts';
import { mayBeAtLeast, mayBeUnder } from '../measure/sizes.ts';
import { type Face, type Island, islandsAmong } from '../source/faces.ts';
import { type Leeway, mergesFaces } from '../source/leeway.ts';
import type { Subject } from '../source/subjects.ts';
import { holdsDisc } from '../source/thickness.ts';
import { findWhatMustShow } from './nothing-vanishes.ts';
import type { ZoomScene } from './scene.ts';

type LossTest = (feature: number) => boolean;

/** Each test passes all that the one before it does, and takes longer. Most totals need none. */
export function lossTestsOf(scene: ZoomScene, leeway: Leeway, subjects: Subject[]): LossTest[] {
  const { type, rules, spacing, isThinned } = leeway;
  if (type === POINT) return [() => rules.clusterPixels === 0 && (spacing > 0 || isThinned)];
  if (!mergesFaces(leeway)) return [(feature) => !findWhatMustShow(scene, scene.subjects.ofFeature(feature), feature)];

  const { islands } = scene.outline.coverageOf(leeway.layer);
  const droppable = droppableIslands(scene, islands, leeway).flatMap(({ faces }) => faces);
  const drawsNothing = subjects.every((subject) => scene.census.of(subject).length === 0);
  // With an aggregate, a dropped island leaves its figures to another polygon, but that may close up in turn.
  const dropped = rules.aggregates.length === 0 || drawsNothing ? droppable : [];
  const closingOrDropped = (): Face[] => {
    const closing = closingFaces(
      scene,
      islands.flatMap(({ faces }) => faces),
      leeway.minArea,
    );
    return closing.concat(closing.length > 0 ? droppable : dropped);
  };
  // The figures of a feature that is merged away follow one of its faces.
  return [() => dropped, closingOrDropped].map((findFaces) => {
    const owners = lazy(() => new Set(findFaces().map(({ feature }) => feature)));
    return (feature) => owners().has(feature);
  });
}

/** Squares carry the figures of small islands, unless there is too little of those for even one, or it is under a pixel. */
function droppableIslands({ smallSize }: ZoomScene, islands: Island[], { minArea, isThinned }: Leeway): Island[] {
  if (isThinned) return islands;
  const small = islands.filter(({ area }) => mayBeUnder(area, minArea));
  const onMap = small.filter(({ box }) => box[0] >= 0 && box[2] <= WORLD);
  const mayAllGo = minArea < smallSize * smallSize || mayBeUnder(sumOf(onMap.map(({ area }) => area)), minArea);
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

  const longEnough = (runs: Island[]): Island[] => runs.filter(({ area }) => mayBeAtLeast(area, minArea));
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

function isThin({ outline, gridStep }: ZoomScene, { edges, area, middle }: Face): boolean {
  if (area < Math.PI * gridStep * gridStep) return true;
  const ranges: Range[] = [];
  for (const edge of Int32Array.from(edges).sort()) addToRanges(ranges, edge);
  const index = new EdgeIndex(outline.edges, ranges);
  return index.someWithin(middle, gridStep) && !holdsDisc(index, edges, gridStep);
}
