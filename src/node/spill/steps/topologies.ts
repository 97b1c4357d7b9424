// Where a piece's topology is stored, and how it is read back.
import type { Topology } from '../../../arcs/topology.ts';
import type { CheckedOptions } from '../../../options.ts';
import { pointsOf } from '../../../pieces/foreign-obstacles.ts';
import type { NumberedTopology } from '../../../pieces/piece-borders.ts';
import type { View } from '../../../pieces/views.ts';
import { openShapes } from '../../../sharing.ts';
import type { Job } from '../job.ts';
import { jobOf } from '../plans.ts';
import type { AddRecord } from '../records.ts';
import type { WorkFolder } from '../work-folder.ts';

/** What one view shows of a piece. */
export interface Shown extends Pick<Topology, 'arcs' | 'shapes'> {
  points: Float64Array;
}

export const WHOLE: View = { zooms: [], isWhole: true };

export function hasOverlays({ borders, labels }: CheckedOptions): boolean {
  return borders || labels;
}

export function addTopology(add: AddRecord, { arcs, shapes, ...features }: NumberedTopology): void {
  add('features', features);
  addShown(add, WHOLE, { arcs, shapes }, features.featureType);
}

export function addShown(
  add: AddRecord,
  view: View,
  { arcs, shapes }: Pick<Topology, 'arcs' | 'shapes'>,
  featureType: Int32Array,
): void {
  add(recordOf('shown', view), { arcs, shapes, points: pointsOf({ shapes, featureType }) } satisfies Shown);
}

export function recordOf(kind: string, { isWhole, zooms }: View): string {
  return isWhole ? kind : `${kind}-${zooms[0]}`;
}

/** The topologies of all pieces, as one step has left them. */
export class Topologies {
  private readonly folder: WorkFolder;
  private readonly step: 'join' | 'overlay';

  constructor(folder: WorkFolder, withOverlays: boolean) {
    this.folder = folder;
    this.step = withOverlays ? 'overlay' : 'join';
  }

  get(piece: number, view = WHOLE): NumberedTopology {
    const features = this.folder.get<Omit<NumberedTopology, keyof Shown>>(jobOf(this.step, piece), 'features');
    const { arcs, shapes } = this.pick(piece, view, ({ arcs, shapes }) => ({ arcs, shapes }));
    return { ...features, arcs, shapes: openShapes(shapes) };
  }

  /** Reads only the arrays that `pick` returns. */
  pick<Picked>(piece: number, view: View, pick: (shown: Shown) => Picked): Picked {
    const job: Job = jobOf(view.isWhole ? this.step : 'recut', piece);
    return this.folder.get(job, recordOf('shown', view), pick);
  }
}
