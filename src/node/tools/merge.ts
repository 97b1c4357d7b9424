import { statSync } from 'node:fs';
import { DovetileError } from '../../core/base/errors.ts';
import type { Join } from '../../core/source/features/join/joiner.ts';
import { tablePathsOf } from '../../core/source/features/join-plans.ts';
import { readJoins } from '../../core/source/features/read-joins.ts';
import { withContestsSettled } from '../../core/source/features/review.ts';
import { openTileset, type Tileset } from '../archive/read/open-tileset.ts';
import { type Output, planOutput } from '../archive/write/output.ts';
import { writeWhole } from '../archive/write/write-whole.ts';
import { createPause } from '../system/pause.ts';
import { figureSurveyFor } from './merging/describe-layers.ts';
import { describeOutput } from './merging/describe-output.ts';
import { layerReader } from './merging/layer-reader.ts';
import { MergeInput } from './merging/merge-input.ts';
import { mergeTiles, type Stages } from './merging/merge-tiles.ts';
import { checkMergeOptions, type MergeOptions, type MergeSettings } from './merging/options.ts';
import { OutputSurvey } from './merging/output-survey.ts';
import { nothingToDraw, reviewMerge } from './merging/review-merge.ts';
import type { MergeSummary } from './merging/summary.ts';
import { TileStore } from './merging/tile-store.ts';
import { ZoomPlan } from './merging/zoom-plan.ts';

export type { MergeOptions, MergeSummary };

interface Job {
  options: MergeOptions;
  settings: MergeSettings;
  tilesets: Tileset[];
  output: Output;
  warn(message: string): void;
}

/** Stops a pass whose join must be done again, and so has what it wrote thrown away. */
class Contested extends Error {
  readonly joins: Join[];

  constructor(joins: Join[]) {
    super('features with different keys matched one row');
    this.joins = joins;
  }
}

/**
 * Combines, converts or extracts from tilesets, or joins a table to their features. No vertex is moved, and memory does
 * not grow with the number of tiles. The output is written whole or not at all.
 */
export async function merge(options: MergeOptions): Promise<MergeSummary> {
  const settings = checkMergeOptions(options);
  const warnings = new Set<string>();
  const warn = (message: string): void => {
    if (!warnings.has(message)) options.onWarning?.(message);
    warnings.add(message);
  };
  const output = planOutput(options.output, options.force ?? false, [
    ...options.tilesets,
    ...tablePathsOf(settings.rules),
  ]);
  const tilesets: Tileset[] = [];
  try {
    for (const path of options.tilesets) tilesets.push(await openTileset(path, warn));
    refuseRepeats(options.tilesets);
    const joins = await readJoins(settings.rules, async (file, plan, needs) => {
      const { readTable } = await import('../input/read-table.ts');
      return readTable(file, plan, options, { needs, onWarning: warn, signal: options.signal });
    });
    const job = { options, settings, tilesets, output, warn };
    const summary = await mergeOnce(job, joins).catch((error) => {
      if (error instanceof Contested) return mergeOnce(job, error.joins);
      throw error;
    });
    return { ...summary, warnings: [...warnings] };
  } finally {
    await Promise.all(tilesets.map((tileset) => tileset.close()));
  }
}

async function mergeOnce(job: Job, joins: Join[]): Promise<Omit<MergeSummary, 'warnings'>> {
  const { options, settings, tilesets, output, warn } = job;
  const tileFormat = options.tileFormat ?? (tilesets.every(({ format }) => format === 'mlt') ? 'mlt' : 'mvt');
  const storeOptions = { tileFormat, gzip: options.gzip ?? output.format.gzip };
  const stages = await stagesOf(job, joins, await TileStore.open(storeOptions));
  const { inputs, plan, reshaper, survey, store, pause } = stages;
  plan.warnings.forEach(warn);
  options.onProgress?.({ stage: 'tiling', zoom: plan.first, maxZoom: plan.last, fraction: 0 });

  return writeWhole(output, async (path) => {
    const writer = new output.format.Writer(path, { ...storeOptions, pause });
    try {
      const zooms = await mergeTiles(stages, writer);
      const findings = [...(reshaper?.states.values() ?? [])].map((state) => state.findings);
      const settled = joins[0]?.contested ? undefined : withContestsSettled(joins, findings);
      if (settled) throw new Contested(settled);
      const reviewed = reviewMerge(stages, joins, options, settings);
      if (!survey.zooms) throw nothingToDraw(stages, options, settings);

      options.onProgress?.({ stage: 'finishing' });
      survey.finish();
      const { described, given, warnings } = describeOutput(stages, survey.zooms, options);
      const outputBytes = await writer.finish(described, given);
      await pause();
      [...reviewed.warnings, ...warnings, ...store.warnings].forEach(warn);
      const overzoomed = inputs
        .map(({ path, layersOverzoomed, tileset }) => ({
          tileset: path,
          layers: [...layersOverzoomed],
          fromZoom: tileset.maxZoom,
        }))
        .filter(({ layers }) => layers.length > 0);
      return {
        zooms,
        layers: described.layers.map(({ name }) => name),
        overzoomed,
        joins: reviewed.joins,
        outputBytes,
      };
    } finally {
      writer.close();
    }
  });
}

async function stagesOf({ options, settings, tilesets }: Job, [join]: Join[], store: TileStore): Promise<Stages> {
  const { rules, bbox } = settings;
  const inputs: MergeInput[] = [];
  for (const [n, tileset] of tilesets.entries()) {
    inputs.push(new MergeInput(options.tilesets[n], tileset, await layerReader(tileset.format), settings));
  }
  const plan = new ZoomPlan(inputs, options, bbox);
  // Expressions need a large module.
  const hasRules = Object.values(rules).some((rule) => rule !== undefined);
  const reshaper = hasRules
    ? new (await import('../../core/tools/merge/reshaper.ts')).Reshaper(rules, join)
    : undefined;
  const figuresFor = (layer: string) => figureSurveyFor(layer, { inputs, plan, bbox }, options, reshaper?.written);
  const survey = new OutputSurvey(figuresFor, bbox, options.center);
  return {
    inputs,
    plan,
    bbox,
    reshaper,
    survey,
    store,
    pause: createPause(options.signal),
    onProgress: options.onProgress,
  };
}

function refuseRepeats(paths: readonly string[]): void {
  const files = paths.map((path) => statSync(path, { bigint: true })).map(({ dev, ino }) => `${dev}:${ino}`);
  const repeat = paths.find((_, n) => files.indexOf(files[n]) < n);
  if (repeat)
    throw new DovetileError('BAD_OPTION', `${repeat} is given twice, which would double its features; give it once`);
}
