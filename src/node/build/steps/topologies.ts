// Where a piece's topology is stored, and how it is read back.

import { derivedAt, type Scheme } from '../../../core/generalise/scheme.ts';
import { Footprint, type Reach } from '../../../core/tiler/pieces/footprint.ts';
import { type PieceTopology, type SharedChains, sharedChainsOf } from '../../../core/tiler/pieces/piece-topology.ts';
import { pointsOf } from '../../../core/topology/arcs/shapes.ts';
import { withIndex } from '../../../core/topology/topology.ts';
import type { Job } from '../pieces/job.ts';
import { type Attempt, getPlan, piecesNear } from '../pieces/plans.ts';
import type { AddRecord } from '../pieces/records.ts';
import type { WorkFolder } from '../pieces/work-folder.ts';

type Geometry = Pick<PieceTopology, 'arcs' | 'shapes'>;
type PieceFeatures = Omit<PieceTopology, keyof Geometry | 'index'>;
type ShapingStep = 'join' | 'recut' | 'overlay';

export function addTopology(add: AddRecord, { arcs, shapes, index, layers, ...features }: PieceTopology): void {
  add('features', features);
  add('geometry', { arcs, shapes });
  add('points', pointsOf(shapes, features.featureType));
}

/** The topologies of all pieces in a job's attempt. */
export class Topologies {
  readonly attempt: Attempt;
  readonly scheme: Scheme;
  private readonly folder: WorkFolder;
  private readonly source: Omit<Job, 'part'>;

  /** They are as they stood after the step `upTo`, which the attempt may have had no need of. */
  constructor(folder: WorkFolder, { attempt }: Job, upTo: ShapingStep = 'overlay') {
    this.folder = folder;
    this.attempt = getPlan(folder, ['attempt', attempt]);
    this.scheme = getPlan(folder, 'joined', ({ scheme }) => scheme);
    const hasOverlay = upTo === 'overlay' && derivedAt(this.scheme, this.attempt.zooms[0]).length > 0;
    const step = hasOverlay ? 'overlay' : upTo === 'join' || this.attempt.isWhole ? 'join' : 'recut';
    this.source = { step, pass: 0, attempt: step === 'join' ? 0 : attempt };
  }

  covers(): Float64Array[] {
    return getPlan(this.folder, this.attempt.isWhole ? 'covers' : ['shownCovers', this.source.attempt]);
  }

  get(piece: number): PieceTopology {
    return withIndex({ ...this.featuresOf(piece), ...this.read<Geometry>(piece, 'geometry') });
  }

  featuresOf(piece: number): PieceFeatures {
    return { ...this.read<Omit<PieceFeatures, 'layers'>>(piece, 'features'), layers: this.scheme.layers };
  }

  featureStartOf(piece: number): Int32Array {
    return this.read(piece, 'geometry', ({ shapes }: Geometry) => shapes.featureStart);
  }

  /** Borders and labels are not counted. */
  featureCountOf(piece: number): number {
    const [features, derived] = this.read(piece, 'features', (own: PieceTopology) => [own.featureType, own.origins]);
    return features.length - derived.length;
  }

  pointsOf(piece: number): Float64Array {
    return this.read(piece, 'points');
  }

  chainsOf(piece: number): SharedChains {
    const pick = ({ arcs: { xy, arcStart, sheetStart }, shapes: { arcBoxes, drawnArcs } }: Geometry) => ({
      arcs: { xy, arcStart, sheetStart },
      shapes: { arcBoxes, drawnArcs },
    });
    return sharedChainsOf(this.read(piece, 'geometry', pick));
  }

  footprintOf(piece: number): Footprint {
    const { drawnArcs, ...chains } = this.chainsOf(piece);
    return new Footprint(chains, drawnArcs);
  }

  near(piece: number, footprint: Footprint, reach: Reach): number[] {
    return piecesNear(this.covers(), piece, footprint, reach);
  }

  /** Reads only the arrays that `pick` returns. */
  private read<Stored, Picked = Stored>(part: number, record: string, pick?: (stored: Stored) => Picked): Picked {
    return this.folder.get({ ...this.source, part }, record, pick);
  }
}
