// Where a piece's topology is stored, and how it is read back.

import { allFigureRulesOf } from '../../../core/base/figure-rules.ts';
import type { CheckedOptions } from '../../../core/base/options.ts';
import { Footprint } from '../../../core/tiler/pieces/footprint.ts';
import {
  type PieceArcs,
  type PieceTopology,
  type SharedChains,
  sharedChainsOf,
} from '../../../core/tiler/pieces/piece-topology.ts';
import type { View } from '../../../core/tiler/pieces/views.ts';
import { pointsOf } from '../../../core/topology/arcs/shapes.ts';
import { withIndex } from '../../../core/topology/topology.ts';
import type { Job } from '../pieces/job.ts';
import { jobOf } from '../pieces/plans.ts';
import type { AddRecord } from '../pieces/records.ts';
import type { WorkFolder } from '../pieces/work-folder.ts';

/** What one view shows of a piece. */
export interface Shown extends PieceArcs {
  points: Float64Array;
}

const WHOLE: View = { zooms: [], isWhole: true };

export function hasDerivedLayers(options: CheckedOptions): boolean {
  return allFigureRulesOf(options).some(({ borders, labels }) => borders || labels);
}

export function addTopology(add: AddRecord, { arcs, shapes, index, ...features }: PieceTopology): void {
  add('features', features);
  addShown(add, WHOLE, { arcs, shapes }, features.featureType);
}

export function addShown(add: AddRecord, view: View, shown: PieceArcs, featureType: Int32Array): void {
  add(recordOf('shown', view), { ...shown, points: pointsOf(shown.shapes, featureType) } satisfies Shown);
}

export function recordOf(kind: string, { isWhole, zooms }: View): string {
  return isWhole ? kind : `${kind}-${zooms[0]}`;
}

/** The topologies of all pieces, as one step has left them. */
export class Topologies {
  private readonly folder: WorkFolder;
  private readonly step: 'join' | 'overlay';

  constructor(folder: WorkFolder, withDerivedLayers: boolean) {
    this.folder = folder;
    this.step = withDerivedLayers ? 'overlay' : 'join';
  }

  get(piece: number, view = WHOLE): PieceTopology {
    const features = this.folder.get<Omit<PieceTopology, keyof Shown | 'index'>>(jobOf(this.step, piece), 'features');
    return withIndex({ ...features, ...this.pick(piece, view, ({ arcs, shapes }) => ({ arcs, shapes })) });
  }

  featureCountOf(piece: number): number {
    return this.folder.get(jobOf(this.step, piece), 'features', ({ featureType }: PieceTopology) => featureType).length;
  }

  chainsOf(piece: number, view: View): SharedChains {
    const pick = ({ arcs: { xy, arcStart, sheetStart }, shapes: { arcBoxes, drawnArcs } }: Shown) => ({
      arcs: { xy, arcStart, sheetStart },
      shapes: { arcBoxes, drawnArcs },
    });
    return sharedChainsOf(this.pick(piece, view, pick));
  }

  footprintOf(piece: number, view = WHOLE): Footprint {
    const { drawnArcs, ...chains } = this.chainsOf(piece, view);
    return new Footprint(chains, drawnArcs);
  }

  /** Reads only the arrays that `pick` returns. */
  pick<Picked>(piece: number, view: View, pick: (shown: Shown) => Picked): Picked {
    const job: Job = jobOf(view.isWhole ? this.step : 'recut', piece);
    return this.folder.get(job, recordOf('shown', view), pick);
  }
}
