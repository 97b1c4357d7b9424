import { DovetileError } from '../../core/base/errors.ts';
import { type CheckedOptions, checkOptions, type TileOptions } from '../../core/base/options.ts';
import { extentAt } from '../../core/simplify/precision.ts';
import type { Layer } from '../../core/source/attributes.ts';
import { tablePathsOf, withoutLayerTables } from '../../core/source/features/join-plans.ts';
import type { FeatureOptions } from '../../core/source/features/options.ts';
import { unmatchedNames } from '../../core/source/features/unmatched-names.ts';
import type { ReadOptions } from '../../core/source/formats/read-options.ts';
import type { JoinReport } from '../../core/source/join-report.ts';
import { joinSources } from '../../core/source/join-sources.ts';
import type { Source } from '../../core/source/source.ts';
import { createTiler } from '../../core/tiler/tiler.ts';
import { type Bbox, checkBbox } from '../archive/bbox.ts';
import { checkOutputOptions, type OutputOptions } from '../archive/output-options.ts';
import { type Output, planOutput } from '../archive/write/output.ts';
import { withOwnTJunctions } from '../input/crs/own-systems.ts';
import { checkInputs, type Input } from '../input/formats/input.ts';
import { refuseIfEmpty } from '../input/open-tiler.ts';
import { Claim } from './pieces/claim.ts';
import { type Fingerprint, fingerprintOf } from './pieces/fingerprint.ts';
import type { JobRunner } from './pieces/job.ts';
import { type MemoryPlan, overrunWarnings, planMemory } from './pieces/memory-plan.ts';
import { checkPlacement, type PlacementOptions, roomFor } from './pieces/options.ts';
import { pieceWeightFor, setOut } from './pieces/outset.ts';
import { getPlan } from './pieces/plans.ts';
import type { Room } from './pieces/portions.ts';
import { refuseIfTooTangled } from './pieces/weigh-crossings.ts';
import { countInBox, withBoundsIn, withCountsIn } from './region/described.ts';
import { StepRunner } from './step-runner.ts';
import { type BuildTiles, buildTilesOf, willNeedThreads } from './stored-runs.ts';
import type { BuildProgress, BuildSummary } from './summary.ts';
import { type BuildPool, checkThreads, createBuildPool } from './threads/pool.ts';
import { readInThreads } from './threads/read-in-threads.ts';
import { undrawnWarnings } from './undrawn-warnings.ts';
import { type TileSource, writeTileset } from './write-tileset.ts';

/** Where a build in pieces keeps the reports of its joins, for one that resumes it. */
const JOINS_FILE = 'tableReports';

export interface BuildOptions
  extends Omit<TileOptions, 'layers'>,
    ReadOptions,
    FeatureOptions,
    OutputOptions,
    PlacementOptions {
  /** Files of any format that Dovetile reads, or GeoJSON in memory. A file's layer is named after it unless one is given. */
  inputs: readonly Input[];
  /** A path that ends in `.pmtiles` or `.mbtiles` for an archive. With no ending, or a final slash, it is a folder. */
  output: string;
  /**
   * Makes only the tiles that touch this box, each as a build of everything makes it. It is in degrees, and its west is
   * greater than its east if it crosses the antimeridian.
   */
  bbox?: Bbox;
  /** Replaces an existing archive or tileset folder. */
  force?: boolean;
  /** Whether tiles are gzipped. By default they are in an archive, and are not in a folder. */
  gzip?: boolean;
  /** Stops the build, which then rejects with the signal's reason and leaves no output. */
  signal?: AbortSignal;
  onProgress?(progress: BuildProgress): void;
}

/** Builds a tileset. The output appears whole or not at all. Anything the caller can mend is a `DovetileError`. */
export async function build(options: BuildOptions): Promise<BuildSummary> {
  const job = new Build(options);
  try {
    const summary = await job.run();
    await job.close(false);
    return summary;
  } catch (error) {
    const isInVain = error instanceof DovetileError && ['BAD_OPTION', 'NOTHING_TO_DRAW'].includes(error.code);
    await job.close(!isInVain);
    throw error;
  }
}

class Build {
  private readonly options: BuildOptions;
  private readonly settings: CheckedOptions;
  /** All options that shape the tileset, as data that threads can be sent. */
  private readonly shaping: TileOptions & ReadOptions & FeatureOptions & CheckedOptions;
  private readonly bbox: Bbox | undefined;
  private readonly output: Output;
  private readonly memory: MemoryPlan;
  private readonly pool: BuildPool;
  private readonly claim: Claim;
  private readonly room: Room;
  private readonly report = (progress: BuildProgress): void => this.options.onProgress?.(progress);
  private warnings: string[] = [];
  private joins: JoinReport[] = [];
  private queue: JobRunner | undefined;

  /** Checks all that can be checked before anything is read. */
  constructor(options: BuildOptions) {
    this.options = options;
    this.settings = checkOptions(withoutLayerTables(options));
    const inputPaths = checkInputs(options?.inputs).flatMap((input) => ('path' in input ? [input.path] : []));
    checkOutputOptions(options);
    checkPlacement(options);
    this.bbox = options.bbox === undefined ? undefined : checkBbox(options.bbox);
    const { inputs, output, force, signal, onProgress, threads, memory, tempDir, resume, redis, workDir, ...shaping } =
      options;
    this.shaping = { ...shaping, ...this.settings, layers: options.layers };
    this.memory = planMemory(memory, checkThreads(threads), this.settings);
    this.pool = createBuildPool(this.memory.threads, signal);
    this.output = planOutput(output, force ?? false, [...inputPaths, ...tablePathsOf(options)]);
    this.claim = new Claim(this.output, workDir ?? tempDir);
    this.room = roomFor(this.settings, options, this.memory, this.claim);
  }

  async run(): Promise<BuildSummary> {
    const { inputs, resume = false, redis, signal } = this.options;
    if (redis !== undefined) {
      const onNotice = (message: string): void => this.report({ stage: 'waiting', message });
      this.queue = await (await import('./queue/queue-runner.ts')).openQueueRunner(redis, { signal, onNotice });
    }
    const fingerprint = fingerprintOf(checkInputs(inputs), this.shaping);
    this.claim.takeOver(fingerprint, resume);
    const whole = this.claim.canResume ? undefined : await this.readWhole(fingerprint);
    const summary = whole ? await this.write(whole, this.output) : await this.inPieces();
    return { ...summary, warnings: [...summary.warnings, ...overrunWarnings(this.options.memory)] };
  }

  /** Stops all work. The pieces are removed, unless they are wanted and a later build could go on from them. */
  async close(wantsPieces: boolean): Promise<void> {
    await Promise.allSettled([this.queue?.close(), this.pool.close()]);
    this.claim.release(wantsPieces);
  }

  /** Reads the inputs and joins their borders, if they fit in memory. If not, they are left in the work folder. */
  private async readWhole(fingerprint: Fingerprint): Promise<(TileSource & BuildTiles) | undefined> {
    const { inputs, signal, gzip = this.output.format.gzip } = this.options;
    const { warnings } = this;
    const hooks = {
      signal,
      onProgress: (fraction: number) =>
        this.report({ stage: 'reading', fraction, ...(this.claim.folder.exists && { isOnDisk: true }) }),
      onWarning: (warning: string) => warnings.push(warning),
    };
    const { portions, joins, ...weighing } = await readInThreads(inputs, this.shaping, this.room, hooks, this.pool);
    const { layers } = weighing;
    this.joins = joins;
    refuseIfTooTangled(weighing, this.memory, this.settings);
    warnings.push(...unmatchedNames(this.options, layers));
    // The portions are let go, so that they can be freed.
    if (!portions[0].stored) return this.join(joinSources(portions.splice(0).map(({ source }) => source)), layers);

    const storeOptions = {
      tileFormat: checkOutputOptions(this.options).tileFormat,
      gzip,
      compact: this.settings.compact,
    };
    const pieceWeight = pieceWeightFor(portions, this.memory, this.queue !== undefined);
    this.claim.folder.put(JOINS_FILE, joins);
    setOut(this.claim.folder, portions, layers, pieceWeight, {
      options: this.settings,
      storeOptions,
      bbox: this.bbox,
      warnings,
      fingerprint,
    });
    return undefined;
  }

  private join(source: Source, layers: Layer[]): TileSource & BuildTiles {
    const { bbox, settings } = this;
    const bounded = withBoundsIn({ ...source, layers }, bbox);
    this.report({ stage: 'joining' });
    // The threads start while this one joins.
    if (willNeedThreads(source, settings, this.pool)) this.pool.warmUp();
    this.options.signal?.throwIfAborted();
    const tiler = createTiler(withOwnTJunctions(bounded, settings), settings, layers);
    refuseIfEmpty(tiler.info, this.options.inputs);
    const info = bbox ? withCountsIn(tiler.info, bbox, [countInBox(tiler.joined, bbox, settings)]) : tiler.info;
    return { info, ...buildTilesOf(tiler, this.pool, bbox) };
  }

  private async inPieces(): Promise<BuildSummary> {
    const { joinPieces } = await import('./in-pieces.ts');
    const runner =
      this.queue ?? (await import('./local-runner.ts')).localRunner(this.pool, this.memory.bytes, this.options.signal);
    const outset = getPlan(this.claim.folder, 'outset');
    this.warnings = outset.warnings;
    this.joins = this.claim.folder.get(JOINS_FILE);
    const steps = new StepRunner(this.claim, runner, this.memory, outset.weights, this.report);
    const { info, makeTiles } = await joinPieces(steps);
    refuseIfEmpty(info, this.options.inputs);
    const tiles = await makeTiles();
    // The writer gets the threads' memory.
    await this.pool.close();
    const summary = await this.write({ info, ...tiles }, this.claim.output);
    return { ...summary, pieces: outset.weights.length };
  }

  private async write(tiles: TileSource & BuildTiles, output: Output): Promise<BuildSummary> {
    const { options, bbox, settings } = this;
    const { minZoom, maxZoom } = tiles.info;
    const compactExtent = settings.compact ? extentAt(minZoom, { ...settings, maxZoom }) : undefined;
    const written = await writeTileset(tiles, output, { ...options, bbox, compactExtent });
    const undrawn = tiles.undrawn();
    return {
      ...tiles.info,
      ...written,
      joins: this.joins,
      featuresInNoTile: undrawn.reduce((sum, { features }) => sum + features, 0),
      warnings: [...this.warnings, ...undrawnWarnings(undrawn, tiles.info.maxZoom), ...written.warnings],
    };
  }
}
