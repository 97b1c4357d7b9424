import { setFlagsFromString } from 'node:v8';
import { describeJoin } from '../../core/source/features/join/report.ts';
import type { BuildProgress } from '../build/summary.ts';
import { type MergeOptions, type MergeSummary, merge } from '../tools/merge.ts';
import { tuneEngineForBuild } from './engine-flags.ts';
import { Interruption } from './interruption.ts';
import { ProgressBar } from './progress-bar.ts';
import { alignColumns, counted, formatBytes, formatCount, largestTileCells } from './summary-text.ts';

/** Larger tiles are slow to load and to draw, and some hosts refuse them. */
const LARGE_TILE_BYTES = 500_000;

type MergeFlags = Omit<MergeOptions, 'tilesets'> & { quiet?: boolean };

export async function runMerge(tilesets: string[], { quiet, ...options }: MergeFlags): Promise<void> {
  tuneEngineForMerge();
  const bar = !quiet && process.stderr.isTTY ? new ProgressBar(process.stderr) : undefined;
  const interruption = new Interruption();
  // Warnings from before the work are shown at once, as they may be a reason to stop it. The others follow the summary.
  let later: string[] | undefined;
  const warn = (message: string): void => console.error(`warning: ${message}`);
  const onWarning = (message: string): void => void (later ? later.push(message) : warn(message));
  const onProgress = (progress: BuildProgress): void => {
    later ??= [];
    interruption.defer();
    bar?.show(progress);
  };
  const summary = await merge({ ...options, tilesets, signal: interruption.signal, onProgress, onWarning }).finally(
    () => {
      bar?.clear();
      interruption.release();
    },
  );
  if (!quiet) console.log(formatSummary(summary, options.output, performance.now() / 1000));
  [...(later ?? []), ...largeTiles(summary)].forEach(warn);
}

/** Compiling takes a third of a short merge's work. Only the V8 of Node 20 has been measured. */
function tuneEngineForMerge(): void {
  tuneEngineForBuild();
  // SQLite is optimised only once it has much to do.
  if (process.versions.v8.startsWith('11.')) setFlagsFromString('--wasm-tiering-budget=200000000');
}

function formatSummary(
  { zooms, layers, overzoomed, joins, outputBytes }: MergeSummary,
  output: string,
  seconds: number,
): string {
  const named = (names: string[]): string => `${names.length === 1 ? 'layer' : 'layers'} ${names.join(', ')}`;
  const rows = zooms.map((some) => {
    const { zoom, tiles, copiedTiles, bytes } = some;
    return [`${zoom}`, formatCount(tiles), formatCount(copiedTiles), formatBytes(bytes), ...largestTileCells(some)];
  });
  const tiles = counted(
    zooms.reduce((sum, zoom) => sum + zoom.tiles, 0),
    'tile',
  );
  return [
    ...alignColumns([['zoom', 'tiles', 'copied', 'bytes', 'largest tile', ''], ...rows]),
    '',
    ...overzoomed.map((some) => `Overzoomed ${named(some.layers)} of ${some.tileset} from zoom ${some.fromZoom}.`),
    ...joins.flatMap(describeJoin).map((sentence) => `${sentence}.`),
    `Wrote ${output} (${formatBytes(outputBytes)}) in ${seconds.toFixed(1)} s: ${tiles} with ${named(layers)}.`,
  ].join('\n');
}

/** A tile that is copied is no larger than it was, so only zooms with others are looked at. */
function largeTiles({ zooms }: MergeSummary): string[] {
  const sizeOf = ({ largestTile }: MergeSummary['zooms'][number]): number => largestTile?.bytes ?? 0;
  const [worst] = zooms.filter(({ tiles, copiedTiles }) => copiedTiles < tiles).sort((a, b) => sizeOf(b) - sizeOf(a));
  if (!worst || sizeOf(worst) <= LARGE_TILE_BYTES) return [];
  const [size, tile] = largestTileCells(worst);
  const remedy = 'drop properties with -y or -x, or start at a later zoom with -Z';
  return [`tiles over ${LARGE_TILE_BYTES / 1000} kB load slowly, and ${tile} has ${size}; ${remedy}`];
}
