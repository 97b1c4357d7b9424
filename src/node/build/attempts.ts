import type { Settings } from '../../core/base/options.ts';
import { derivedAt, hidesAny, type Scheme } from '../../core/generalise/scheme.ts';
import type { TileRun } from '../../core/tile/tile-run.ts';
import type { CrowdedTile } from '../../core/tiler/crowded.ts';
import type { PieceChoices } from '../../core/tiler/pieces/piece-choices.ts';
import { addSurveys, type ZoomSurvey } from '../../core/tiler/stats/zoom-survey.ts';
import { joinUndrawn, type Undrawn } from '../../core/tiler/undrawn.ts';
import { type Bbox, runsWithin, tileRangesOf } from '../archive/bbox.ts';
import { inAttempt, type Job } from './pieces/job.ts';
import { type Attempt, type Batch, getPlan, planOnce } from './pieces/plans.ts';
import type { StepRunner } from './step-runner.ts';
import { assembledRuns, batchesOver } from './steps/assemble.ts';
import type { ChunkEntry, RoundReport } from './steps/round.ts';

export interface Order {
  settings: Settings;
  zooms: number[];
  choices?: PieceChoices;
  isTrial?: boolean;
  /** Whether it is known that none follows, so that the pieces as they were joined can go before it ends. */
  isLast?: boolean;
}

/** What an attempt has made. */
export interface Outcome {
  attempt: number;
  batches: Batch[];
  crowded: CrowdedTile[];
  /** After all attempts so far. */
  undrawn: Undrawn[];
}

/**
 * Takes the joined pieces to tiles, for some zooms at a time. A build that is resumed orders the same attempts again, and
 * those that are done only tell their outcomes.
 */
export class Attempts {
  private readonly steps: StepRunner;
  private readonly scheme: Scheme;
  private readonly bbox: Bbox | undefined;
  private count = 0;
  private before: number | undefined;

  constructor(steps: StepRunner, scheme: Scheme, bbox?: Bbox) {
    this.bbox = bbox;
    this.steps = steps;
    this.scheme = scheme;
  }

  async make({ settings, zooms, choices, isTrial = false, isLast = false }: Order): Promise<Outcome> {
    const { steps, before } = this;
    const { folder } = steps;
    const attempt = this.count++;
    const plan = await planOnce(folder, ['attempt', attempt], async () => {
      if (choices) this.storeChoices(attempt, choices);
      const isWhole = !choices && !hidesAny(this.scheme, zooms[0]);
      return { settings, zooms, isWhole, donors: choices?.donors, isTrial, before };
    });
    await planOnce(folder, ['isShaped', attempt], () => this.shape(attempt, plan));
    this.discard(attempt, 'contribute', 'show');
    const { batches, undrawn } = await planOnce(folder, ['rounded', attempt], () =>
      this.simplifyAndRound(attempt, plan),
    );
    this.discard(attempt, 'recut', 'overlay', 'simplify');
    folder.delete(inAttempt('choices', attempt));
    if (isLast) folder.discard('join');
    const crowded = await planOnce(folder, ['crowded', attempt], async () =>
      steps.reportsOf<CrowdedTile[]>(await steps.assemble(batches, { attempt }), 'crowded').flat(),
    );
    this.discard(attempt, 'round');
    if (!isTrial) {
      if (before !== undefined) folder.delete(inAttempt('drawn', before));
      this.before = attempt;
    }
    return { attempt, batches, crowded, undrawn };
  }

  /** Removes the tiles of an attempt that others have replaced. */
  forget({ attempt }: Outcome): void {
    this.discard(attempt, 'assemble');
  }

  /** Of the attempt's last zoom. */
  surveyOf({ attempt }: Outcome): ZoomSurvey {
    return getPlan(this.steps.folder, ['survey', attempt]);
  }

  /** A batch at a time. */
  *runsOf({ attempt, batches }: Outcome, zoom: number, isThinned: boolean): Generator<Iterable<TileRun>> {
    const { folder } = this.steps;
    const firstIdOf = (ofZoom: number): number => (4 ** ofZoom - 1) / 3;
    function* runsIn(part: number): Generator<TileRun> {
      for (const run of assembledRuns(folder, { step: 'assemble', part, pass: 0, attempt })) {
        if (run.zoom === zoom) yield { ...run, isThinned };
      }
    }
    for (const [part, { firstId, endId }] of batches.entries()) {
      if (firstId < firstIdOf(zoom + 1) && endId > firstIdOf(zoom)) yield runsIn(part);
    }
  }

  private storeChoices(attempt: number, choices: PieceChoices): void {
    this.steps.folder.write(inAttempt('choices', attempt), (add) => {
      for (const piece of choices.donors.keys()) add(`${piece}`, choices.of(piece));
    });
  }

  private async shape(attempt: number, { donors, isWhole, zooms }: Attempt): Promise<true> {
    const { steps } = this;
    if (donors) await steps.run('contribute', { attempt });
    if (!isWhole) {
      const jobs = await steps.run('show', { attempt });
      await planOnce(steps.folder, ['shownCovers', attempt], async () => steps.reportsOf(jobs, 'cover'));
      await steps.run('recut', { attempt });
    }
    if (derivedAt(this.scheme, zooms[0]).length > 0) await steps.run('overlay', { attempt });
    return true;
  }

  private async simplifyAndRound(
    attempt: number,
    { isTrial, settings }: Attempt,
  ): Promise<Pick<Outcome, 'batches' | 'undrawn'>> {
    const { steps } = this;
    const { folder } = steps;
    const simplified = await steps.run('simplify', { attempt });
    if (!isTrial) await planOnce(folder, ['survey', attempt], async () => this.addUpSurveys(simplified));
    for (let pass = 0; ; pass++) {
      const jobs = await steps.run('round', { attempt, pass });
      const reports = steps.reportsOf<RoundReport>(jobs, 'report');
      if (reports.some(({ hasChanged }) => hasChanged)) continue;
      folder.write(inAttempt('drawn', attempt), (add) => {
        for (const job of jobs) add(`${job.part}`, folder.get(job, 'drawnZooms'));
      });
      // A limit on a tile's bytes is met by weighing all tiles.
      const bbox = settings.maxTileBytes === Infinity ? this.bbox : undefined;
      const wantedOf = (ofZoom: ChunkEntry[] | undefined, zoom: number): ChunkEntry[] =>
        (ofZoom ?? []).filter((chunk) => !bbox || reachesBox(chunk, zoom, bbox));
      return {
        batches: batchesOver(reports.flatMap(({ chunks }) => chunks.flatMap(wantedOf))),
        undrawn: joinUndrawn(reports.flatMap(({ undrawn }) => undrawn)),
      };
    }
  }

  /** One at a time, since a source may have thousands of pieces. */
  private addUpSurveys([first, ...others]: Job[]): ZoomSurvey {
    const surveyOf = (job: Job): ZoomSurvey => this.steps.folder.get(job, 'survey');
    return others.reduce((sum, job) => addSurveys(sum, surveyOf(job)), surveyOf(first));
  }

  private discard(attempt: number, ...steps: string[]): void {
    this.steps.folder.discard(...steps.map((step) => inAttempt(step, attempt)));
  }
}

function reachesBox({ firstId, endId }: ChunkEntry, zoom: number, bbox: Bbox): boolean {
  return !runsWithin(tileRangesOf(bbox, zoom), { tileId: firstId, count: endId - firstId }).next().done;
}
