// Which drawn feature of a group stands for which source feature. In a crowd, the boxes of long edges all overlap, so
// a search of the whole group passes most of it before it finds the one edge that fits.
//
// This is a guess, from the boxes round what the tile holds of each. It may only spare a search, never find a fault.

import { POINT } from '../../../source/source.ts';
import { BoxHierarchy } from '../measure/box-hierarchy.ts';
import { remember } from '../measure/collections.ts';
import { EdgeIndex } from '../measure/edge-index.ts';
import { type Box, clip, type Segment } from '../measure/segment.ts';
import type { Outline } from '../source/outline.ts';
import type { Subject, Subjects } from '../source/subjects.ts';
import type { DrawnFeature, DrawnTile } from './drawn-tile.ts';

/** A group with fewer features in a tile is quick to search as a whole. */
const CROWD_FEATURES = 16;

type Boxes<Feature> = Map<Feature, Box>;

export class Counterparts {
  private readonly tile: DrawnTile;
  private readonly sources = new Map<DrawnFeature, number>();
  private readonly drawings = new Map<number, DrawnFeature>();
  private readonly drawnIndexes = new Map<DrawnFeature, EdgeIndex>();

  /** `sourceEdges` are those that pass through the tile. Boxes that differ by more than `reach` are not paired. */
  constructor(tile: DrawnTile, outline: Outline, subjects: Subjects, sourceEdges: Int32Array, reach: number) {
    this.tile = tile;
    const crowds = new Map<Subject, Boxes<number>>();
    for (const [subject, { length }] of tile.bySubject) {
      if (subject.type !== POINT && Math.min(length, subject.features.length) >= CROWD_FEATURES) {
        crowds.set(subject, new Map());
      }
    }
    if (crowds.size === 0) return;

    for (const edge of sourceEdges) {
      const boxes = crowds.get(subjects.ofEdge(edge));
      if (boxes) widen(boxes, outline.edges.ownerOf(edge), clip(outline.edges.at(edge), tile.box));
    }
    for (const [subject, sourceBoxes] of crowds) {
      const drawnBoxes = drawnBoxesOf(tile, subject);
      pairUp(drawnBoxes, sourceBoxes, reach, this.sources);
      pairUp(sourceBoxes, drawnBoxes, reach, this.drawings);
    }
  }

  /** The edges of the source feature that a drawn one most likely stands for. */
  sourceOf(drawn: DrawnFeature): EdgeIndex | undefined {
    const feature = this.sources.get(drawn);
    return feature === undefined ? undefined : drawn.subject?.indexOf(feature);
  }

  /** The edges, on the lattice, of the drawn feature that most likely stands for one of the source. */
  drawingOf(feature: number): EdgeIndex | undefined {
    const drawn = this.drawings.get(feature);
    return drawn && remember(this.drawnIndexes, drawn, () => new EdgeIndex(this.tile.edges, [drawn.range]));
  }
}

function drawnBoxesOf(tile: DrawnTile, subject: Subject): Boxes<DrawnFeature> {
  const boxes: Boxes<DrawnFeature> = new Map();
  for (const feature of tile.bySubject.get(subject) ?? []) {
    for (let edge = feature.range[0]; edge < feature.range[1]; edge++) widen(boxes, feature, tile.shown(edge));
  }
  return boxes;
}

function widen<Feature>(boxes: Boxes<Feature>, feature: Feature, part: Segment | undefined): void {
  if (!part) return;
  const box = remember(boxes, feature, (): Box => [Infinity, Infinity, -Infinity, -Infinity]);
  for (let axis = 0; axis < 2; axis++) {
    box[axis] = Math.min(box[axis], part[axis], part[axis + 2]);
    box[axis + 2] = Math.max(box[axis + 2], part[axis], part[axis + 2]);
  }
}

function pairUp<Own, Other>(owns: Boxes<Own>, others: Boxes<Other>, reach: number, pairs: Map<Own, Other>): void {
  const candidates = [...others.keys()];
  const hierarchy = new BoxHierarchy([...others.values()].flat());
  for (const [own, box] of owns) {
    const found = hierarchy.mostLike(box, reach);
    if (found !== undefined) pairs.set(own, candidates[found]);
  }
}
