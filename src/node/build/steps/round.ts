import { createHash } from 'node:crypto';
import type { Precision } from '../../../core/simplify/precision.ts';
import { precisionsOf } from '../../../core/simplify/precision.ts';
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
import { type DrawnZooms, findUndrawn, forgetZoom, type Undrawn } from '../../../core/tiler/undrawn.ts';
import { roundZoom } from '../../../core/zoom/round-zoom.ts';
import { inAttempt, type Job } from '../pieces/job.ts';
import type { AddRecord } from '../pieces/records.ts';
import type { WorkFolder } from '../pieces/work-folder.ts';
import { Topologies } from './topologies.ts';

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
 * Rounds and draws a piece at every zoom of an attempt. The first pass assumes that no other piece refines anything. Each later one
 * assumes what they did in the pass before, and does again only the zooms at which that is news. See `Lockstep`.
 */
export function round(folder: WorkFolder, job: Job, add: AddRecord): void {
  const pass = new Pass(folder, job, add);
  pass.run();
  pass.countUndrawn();
  add('report', pass.report);
  add('drawnZooms', pass.drawnZooms);
  add('refinements', pass.refinements);
}

class Pass {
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
    this.topologies = new Topologies(folder, job);
    const before = job.pass > 0 ? folder.get<RoundReport>({ ...job, pass: job.pass - 1 }, 'report') : undefined;
    this.report = { assumed: [], chunks: [], undrawn: [], ...before, hasChanged: false };
    this.refinements = this.refinementsBefore(job.part);
    this.drawnZooms = this.drawnBefore();
  }

  run(): void {
    const { folder, job, report, topologies } = this;
    const { attempt } = topologies;
    const footprint = topologies.footprintOf(job.part);
    const precisions = precisionsOf(attempt.zooms, attempt.settings);
    const others = topologies.near(job.part, footprint, reachOfRounding(precisions.get(attempt.zooms[0]) as Precision));
    const assumed = this.assumptions(others, footprint, precisions);
    const zooms = attempt.zooms.filter((zoom) => digestOf(assumed[zoom]) !== report.assumed[zoom]);
    if (zooms.length === 0) return;

    const own = topologies.chainsOf(job.part);
    const drawnArcs = new ArcsByName(own, own.drawnArcs);
    const borders: Borders[] =
      job.pass > 0
        ? folder.get({ ...job, pass: 0 }, 'borders')
        : this.gatherBorders(new NearBorders(drawnArcs, footprint, precisions), others);
    if (job.pass === 0) this.add('borders', borders);
    this.draw(zooms, drawnArcs, borders, assumed);
  }

  countUndrawn(): void {
    const { topologies, job, drawnZooms } = this;
    if (!this.hasDrawn) return;
    const { attempt, scheme } = topologies;
    // Most pieces are spared reading their topology again.
    const mayLackSome = drawnZooms.includes(0) || scheme.rules.some(({ levels }) => levels.length > 0);
    const topology = mayLackSome && !attempt.isTrial && new Topologies(this.folder, job, 'join').get(job.part);
    this.report.undrawn = topology ? findUndrawn({ topology, settings: attempt.settings, scheme }, drawnZooms) : [];
  }

  private draw(zooms: number[], drawnArcs: ArcsByName, borders: Borders[], assumed: Refinement[][]): void {
    const { job, report, refinements, drawnZooms } = this;
    this.hasDrawn = true;
    const { settings, zooms: allZooms } = this.topologies.attempt;
    const obstacles = this.simplified<ObstaclesByZoom>(job.part, 'obstacles');
    const kept = this.simplified<KeptZooms>(job.part, 'kept');
    const topology = this.topologies.get(job.part);
    for (const zoom of zooms) {
      const n = allZooms.indexOf(zoom);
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
    return this.job.pass > 0
      ? this.folder.get({ ...this.job, part: piece, pass: this.job.pass - 1 }, 'refinements')
      : [];
  }

  private drawnBefore(): DrawnZooms {
    const { folder, job, topologies } = this;
    const { before } = topologies.attempt;
    if (job.pass > 0) return folder.get({ ...job, pass: job.pass - 1 }, 'drawnZooms');
    if (before !== undefined) return folder.get(inAttempt('drawn', before), `${job.part}`);
    return new Int32Array(topologies.featureCountOf(job.part));
  }

  private gatherBorders(borders: NearBorders, others: number[]): Borders[] {
    const { topologies } = this;
    const covers = topologies.covers();
    for (const other of others) {
      const readArcs = () => ({ ...topologies.chainsOf(other), kept: this.simplified<KeptZooms>(other, 'kept') });
      borders.addPiece(covers[other], this.simplified(other, 'sketches'), readArcs);
    }
    return borders.finish();
  }

  private simplified<T>(part: number, record: string): T {
    return this.folder.get({ ...this.job, step: 'simplify', part, pass: 0 }, record);
  }
}

function digestOf(refinements: Refinement[]): string {
  return createHash('sha256').update(JSON.stringify(refinements)).digest('base64');
}
