import type { Layer } from '../../core/source/attributes.ts';
import { joinLayers } from '../../core/source/join-sources.ts';
import { checkTileCount, joinCensuses } from '../../core/tiler/census.ts';
import { describeTileset } from '../../core/tiler/describe.ts';
import { withLastZoom } from '../../core/tiler/last-zoom.ts';
import { polygonLayersOf, viewsOf } from '../../core/tiler/pieces/views.ts';
import type { TilesetInfo } from '../../core/tiler/tileset-info.ts';
import { joinUndrawn } from '../../core/tiler/undrawn.ts';
import { withFieldsInOrder } from '../../core/topology/derived/derived-layers.ts';
import { joinNearMisses } from '../../core/topology/snapping/near-misses.ts';
import { joinSnappings } from '../../core/topology/snapping/snap.ts';
import type { Claim } from './pieces/claim.ts';
import type { Job, JobRunner, Step } from './pieces/job.ts';
import type { MemoryPlan } from './pieces/memory-plan.ts';
import { type Batch, getPlan, type Joined, jobOf, type Outset, planOnce } from './pieces/plans.ts';
import { PORTION } from './pieces/portions.ts';
import type { WorkFolder } from './pieces/work-folder.ts';
import { assembledRuns, batchesOver } from './steps/assemble.ts';
import { needsHealing } from './steps/heal.ts';
import type { JoinReport } from './steps/join.ts';
import type { RoundReport } from './steps/round.ts';
import { hasDerivedLayers } from './steps/topologies.ts';
import type { BuildTiles, StoredRuns } from './stored-runs.ts';
import type { BuildProgress } from './summary.ts';

/**
 * The pipeline of `createTiler`, step by step over the pieces of a source that has been read into a work folder. Between
 * steps it adds up what the pieces report. It skips what an earlier run has done, and removes what no step needs.
 */
export class BuildInPieces {
  readonly outset: Outset;
  private readonly folder: WorkFolder;
  private readonly checkClaim: () => void;
  private readonly runner: JobRunner;
  private readonly memory: MemoryPlan;
  private readonly onProgress: (progress: BuildProgress) => void;

  constructor(
    { folder, check }: Claim,
    runner: JobRunner,
    memory: MemoryPlan,
    onProgress: (progress: BuildProgress) => void,
  ) {
    this.folder = folder;
    this.checkClaim = check;
    this.runner = runner;
    this.memory = memory;
    this.onProgress = onProgress;
    this.outset = getPlan(folder, 'outset');
  }

  async joinBorders(): Promise<TilesetInfo> {
    const { folder } = this;
    const covers = await planOnce(folder, 'sourceCovers', () => this.divide());
    folder.discard('sort');
    await planOnce(folder, 'covers', async () =>
      needsHealing(this.outset) ? this.reportsOf(await this.run('heal'), 'cover') : covers,
    );
    const joined = await planOnce(folder, 'joined', () => this.join());
    folder.discard('gather', 'heal');
    return (await planOnce(folder, 'tileset', () => this.addDerivedLayers(joined))).info;
  }

  async makeTiles(): Promise<BuildTiles> {
    const { folder, checkClaim, memory } = this;
    const batches = await planOnce(folder, 'batches', () => this.simplifyAndRound());
    folder.discard('join', 'overlay', 'recut', 'simplify');
    const isHeavy = batches.map(({ bytes }) => bytes > memory.threadBatchBytes);
    const jobs = await this.runParts('assemble', isHeavy);
    folder.discard('round');
    const undrawn = getPlan(folder, 'undrawn');
    const storedRuns: StoredRuns = async function* () {
      for (const job of jobs) yield assembledRuns(folder, job);
      checkClaim();
    };
    return { storedRuns, undrawn: () => undrawn };
  }

  private async divide(): Promise<Float64Array[]> {
    await this.runParts('sort', Array(this.outset.groups).fill(false));
    this.folder.discard(PORTION);
    return this.reportsOf(await this.run('gather'), 'cover');
  }

  private async join(): Promise<Joined> {
    const { header, options } = this.outset;
    const reports = this.reportsOf<JoinReport>(await this.run('join'), 'report');
    const census = joinCensuses(reports.map((report) => report.census));
    const settings = withLastZoom(options, census);
    checkTileCount(census, settings);
    const nearMisses = joinNearMisses(reports.flatMap(({ nearMisses }) => (nearMisses ? [nearMisses] : [])));
    const snapped = options.snap > 0 ? joinSnappings(this.reportsOf(this.jobsOf('heal'), 'report')) : undefined;
    const info = describeTileset(header, { layers: header.layers, census, snapped, nearMisses }, settings);
    const zoomUses = reports.flatMap((report) => report.zoomUses);
    return { settings, census, info, views: viewsOf(zoomUses, settings), polygonLayers: polygonLayersOf(zoomUses) };
  }

  private async addDerivedLayers(joined: Joined): Promise<Joined> {
    if (!hasDerivedLayers(joined.settings)) return joined;
    const { info } = joined;
    const all = joinLayers(this.reportsOf<Layer[]>(await this.run('overlay'), 'layers').flat());
    return {
      ...joined,
      info: { ...info, layers: [...info.layers, ...all.slice(info.layers.length).map(withFieldsInOrder)] },
    };
  }

  private async simplifyAndRound(): Promise<Batch[]> {
    if (getPlan(this.folder, 'tileset').views.some(({ isWhole }) => !isWhole)) await this.run('recut');
    await this.run('simplify');
    for (let pass = 0; ; pass++) {
      const reports = this.reportsOf<RoundReport>(await this.run('round', pass), 'report');
      if (reports.some(({ hasChanged }) => hasChanged)) continue;
      this.folder.put('undrawn', joinUndrawn(reports.flatMap(({ undrawn }) => undrawn)));
      return batchesOver(reports.flatMap(({ chunks }) => chunks.flatMap((ofZoom) => ofZoom ?? [])));
    }
  }

  /** Runs a step for each piece. */
  private run(step: Step, pass = 0): Promise<Job[]> {
    const isHeavy = this.outset.weights.map((weight) => weight > this.memory.threadWeight);
    return this.runParts(step, isHeavy, pass);
  }

  /** Returns the step's jobs, all done. The parts that are too heavy for one thread's share of memory run alone. */
  private async runParts(step: Step, isHeavy: boolean[], pass = 0): Promise<Job[]> {
    const jobs = isHeavy.map((_, part) => jobOf(step, part, pass));
    const left = jobs.filter((job) => !this.folder.has(job));
    const total = jobs.length;
    let done = total - left.length;
    const report = (count: number): void => this.onProgress({ stage: 'pieces', step, finished: done + count, total });
    report(0);
    const heavy = left.filter(({ part }) => isHeavy[part]);
    for (const turn of [...heavy.map((job) => [job]), left.filter(({ part }) => !isHeavy[part])]) {
      if (turn.length > 0) await this.runner.runAll(this.folder.path, turn, report).finally(this.checkClaim);
      done += turn.length;
    }
    return jobs;
  }

  private jobsOf(step: Step): Job[] {
    return this.outset.weights.map((_, piece) => jobOf(step, piece));
  }

  private reportsOf<Report>(jobs: Job[], record: string): Report[] {
    return jobs.map((job) => this.folder.get<Report>(job, record));
  }
}
