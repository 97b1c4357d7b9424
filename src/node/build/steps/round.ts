import { createHash } from 'node:crypto';
import type { Precision } from '../../../core/simplify/precision.ts';
import { simplifyZoom } from '../../../core/simplify/simplify-zoom.ts';
import { ArcsByName } from '../../../core/tiler/pieces/arc-names.ts';
import type { Footprint } from '../../../core/tiler/pieces/footprint.ts';
import type { ObstaclesByZoom } from '../../../core/tiler/pieces/foreign-obstacles.ts';
import { obstaclesAt } from '../../../core/tiler/pieces/foreign-obstacles.ts';
import { type KeptZooms, keptAt } from '../../../core/tiler/pieces/kept-zooms.ts';
import { boxOfRefinement, Lockstep, type Refinement } from '../../../core/tiler/pieces/lockstep.ts';
import { type Borders, NearBorders } from '../../../core/tiler/pieces/near-borders.ts';
import { reachOfRounding } from '../../../core/tiler/pieces/reach.ts';
import { chunksOf, partsOf } from '../../../core/tiler/pieces/tile-parts.ts';
import { precisionsOf, type View } from '../../../core/tiler/pieces/views.ts';
import { type DrawnZooms, findUndrawn, forgetZoom, type Undrawn } from '../../../core/tiler/undrawn.ts';
import { roundZoom } from '../../../core/zoom/round-zoom.ts';
import type { Job } from '../pieces/job.ts';
import { getPlan, type Joined, jobOf, piecesNear } from '../pieces/plans.ts';
import type { AddRecord } from '../pieces/records.ts';
import type { WorkFolder } from '../pieces/work-folder.ts';
import { hasDerivedLayers, recordOf, Topologies } from './topologies.ts';

/** Where a chunk of tile parts is stored, and what it holds. */
export interface ChunkEntry {
  job: Job;
  record: string;
  firstId: number;
  endId: number;
  bytes: number;
}

/** How a piece stands after a pass. The lists are by zoom. */
export interface RoundReport {
  /** Whether it refines anything other than in the pass before. If no piece does, all are right. */
  hasChanged: boolean;
  /** A digest of the others' refinements with which the zoom was drawn. */
  assumed: string[];
  chunks: ChunkEntry[][];
  /** Of all zooms together. */
  undrawn: Undrawn[];
}

/**
 * Rounds and draws a piece at every zoom. The first pass assumes that no other piece refines anything. Each later one
 * assumes what they did in the pass before, and does again only the zooms at which that is news. See `Lockstep`.
 */
export function round(folder: WorkFolder, job: Job, add: AddRecord): void {
  const pass = new Pass(folder, job, add);
  for (const view of pass.plan.views) pass.run(view);
  pass.countUndrawn();
  add('report', pass.report);
  add('drawnZooms', pass.drawnZooms);
  add('refinements', pass.refinements);
}

class Pass {
  readonly plan: Joined;
  readonly report: RoundReport;
  /** By zoom. */
  readonly refinements: Refinement[][];
  readonly drawnZooms: DrawnZooms;
  private hasDrawn = false;
  private readonly folder: WorkFolder;
  private readonly job: Job;
  private readonly add: AddRecord;
  private readonly topologies: Topologies;

  constructor(folder: WorkFolder, job: Job, add: AddRecord) {
    this.folder = folder;
    this.job = job;
    this.add = add;
    this.plan = getPlan(folder, 'tileset');
    this.topologies = new Topologies(folder, hasDerivedLayers(this.plan.settings));
    const before = job.pass > 0 ? folder.get<RoundReport>({ ...job, pass: job.pass - 1 }, 'report') : undefined;
    this.report = { assumed: [], chunks: [], undrawn: [], ...before, hasChanged: false };
    this.refinements = this.refinementsBefore(job.part);
    this.drawnZooms = before
      ? folder.get({ ...job, pass: job.pass - 1 }, 'drawnZooms')
      : new Int32Array(this.topologies.featureCountOf(job.part));
  }

  run(view: View): void {
    const { folder, job, report } = this;
    const footprint = this.topologies.footprintOf(job.part, view);
    const precisions = precisionsOf(view, this.plan.settings);
    const others = piecesNear(folder, job.part, footprint, reachOfRounding(precisions.get(view.zooms[0]) as Precision));
    const assumed = this.assumptions(others, footprint, precisions);
    const zooms = view.zooms.filter((zoom) => digestOf(assumed[zoom]) !== report.assumed[zoom]);
    if (zooms.length === 0) return;

    const own = this.topologies.chainsOf(job.part, view);
    const drawnArcs = new ArcsByName(own, own.drawnArcs);
    const bordersRecord = recordOf('borders', view);
    const borders: Borders[] =
      job.pass > 0
        ? folder.get({ ...job, pass: 0 }, bordersRecord)
        : this.gatherBorders(new NearBorders(drawnArcs, footprint, precisions), others, view);
    if (job.pass === 0) this.add(bordersRecord, borders);
    this.draw(view, zooms, drawnArcs, borders, assumed);
  }

  countUndrawn(): void {
    const { topologies, job, plan, drawnZooms } = this;
    if (!this.hasDrawn) return;
    // Most pieces are spared reading their topology again.
    this.report.undrawn = drawnZooms.includes(0)
      ? findUndrawn(topologies.get(job.part), plan.settings, drawnZooms)
      : [];
  }

  private draw(view: View, zooms: number[], drawnArcs: ArcsByName, borders: Borders[], assumed: Refinement[][]): void {
    const { folder, job, report, refinements, drawnZooms } = this;
    this.hasDrawn = true;
    const { settings } = this.plan;
    const obstacles = folder.get<ObstaclesByZoom>(jobOf('simplify', job.part), recordOf('obstacles', view));
    const kept = folder.get<KeptZooms>(jobOf('simplify', job.part), recordOf('kept', view));
    const topology = this.topologies.get(job.part, view);
    for (const zoom of zooms) {
      const n = view.zooms.indexOf(zoom);
      const context = { foreign: obstaclesAt(obstacles, n), isKept: keptAt(zoom, kept) };
      const simplified = simplifyZoom(topology, zoom, settings, context);
      const { stepsPerUnit } = simplified.precision;
      const piece = { chains: topology.arcs, drawnArcs, stepsPerUnit, borders: borders[n] };
      const lockstep = new Lockstep(piece, assumed[zoom]);
      const rounded = roundZoom(simplified, lockstep);
      report.hasChanged ||= digestOf(lockstep.noted) !== digestOf(refinements[zoom] ?? []);
      refinements[zoom] = lockstep.noted;
      report.assumed[zoom] = digestOf(assumed[zoom]);
      forgetZoom(drawnZooms, zoom);
      report.chunks[zoom] = Array.from(chunksOf(partsOf(rounded, settings, topology.numbers, drawnZooms)), (chunk) => {
        const record = `chunk-${chunk.firstId}`;
        this.add(record, chunk);
        return { job, record, firstId: chunk.firstId, endId: chunk.endId, bytes: chunk.bytes.length };
      });
    }
  }

  /** By zoom: the others' refinements that are near enough to matter. */
  private assumptions(others: number[], footprint: Footprint, precisions: Map<number, Precision>): Refinement[][] {
    const byPiece = others.map((other) => this.refinementsBefore(other));
    const assumed: Refinement[][] = [];
    for (const [zoom, precision] of precisions) {
      const reach = reachOfRounding(precision);
      assumed[zoom] = byPiece
        .flatMap((byZoom) => byZoom[zoom] ?? [])
        .filter((refinement) => footprint.meetsBox(boxOfRefinement(refinement), 0, reach));
    }
    return assumed;
  }

  private refinementsBefore(piece: number): Refinement[][] {
    return this.job.pass > 0 ? this.folder.get(jobOf('round', piece, this.job.pass - 1), 'refinements') : [];
  }

  private gatherBorders(borders: NearBorders, others: number[], view: View): Borders[] {
    const covers = getPlan(this.folder, 'covers');
    for (const other of others) {
      const simplified = <T>(kind: string): T => this.folder.get(jobOf('simplify', other), recordOf(kind, view));
      const readArcs = () => ({ ...this.topologies.chainsOf(other, view), kept: simplified<KeptZooms>('kept') });
      borders.addPiece(covers[other], simplified('sketches'), readArcs);
    }
    return borders.finish();
  }
}

function digestOf(refinements: Refinement[]): string {
  return createHash('sha256').update(JSON.stringify(refinements)).digest('base64');
}
