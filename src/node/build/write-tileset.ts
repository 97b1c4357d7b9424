import { tileIdToZxy } from 'pmtiles';
import type { TileRun } from '../../core/tile/tile-run.ts';
import type { Tilestats } from '../../core/tiler/stats/tilestats.ts';
import type { TilesetInfo } from '../../core/tiler/tileset-info.ts';
import { type Bbox, runsWithin, type TileRange, tileRangesOf } from '../archive/bbox.ts';
import { checkOutputOptions, type OutputOptions } from '../archive/output-options.ts';
import type { Output } from '../archive/write/output.ts';
import type { TileWriter } from '../archive/write/tile-writer.ts';
import { writeWhole } from '../archive/write/write-whole.ts';
import { createPause } from '../system/pause.ts';
import type { StoredRuns } from './stored-runs.ts';
import type { BuildProgress, ZoomSummary } from './summary.ts';
import { TileSurvey } from './tile-survey.ts';
import { ZoomProgress } from './zoom-progress.ts';

export interface TileSource {
  readonly info: TilesetInfo;
  storedRuns: StoredRuns;
  /** It is asked once all runs have been taken. */
  tilestats?(): Tilestats;
}

interface WriteOptions extends OutputOptions {
  /** Tiles that do not touch it are passed over. */
  bbox?: Bbox;
  gzip?: boolean;
  /** Set for compact tiles: their extent before the last zoom. */
  compactExtent?: number;
  signal?: AbortSignal;
  onProgress?(progress: BuildProgress): void;
}

/** Writes every zoom of `tiles` to the output, whole or not at all. */
export async function writeTileset(
  tiles: TileSource,
  output: Output,
  { gzip: isGzipped = output.format.gzip, bbox, compactExtent, signal, onProgress, ...others }: WriteOptions = {},
): Promise<{ zooms: ZoomSummary[]; outputBytes: number; warnings: string[] }> {
  const { minZoom, maxZoom } = tiles.info;
  const outputOptions = checkOutputOptions(others);
  const storeOptions = { tileFormat: outputOptions.tileFormat, gzip: isGzipped, compact: compactExtent !== undefined };
  const survey = await TileSurvey.start(tiles.info, storeOptions, outputOptions.center, bbox);
  const pause = createPause(signal);
  const progress = new ZoomProgress();

  let lastReport = { zoom: -1, fraction: 0 };
  function report(zoom: number, fraction: number): void {
    if (zoom === lastReport.zoom && fraction < lastReport.fraction + 0.01) return;
    lastReport = { zoom, fraction };
    onProgress?.({ stage: 'tiling', zoom, maxZoom, fraction });
  }

  async function writeZooms(writer: TileWriter): Promise<ZoomSummary[]> {
    const zooms: ZoomSummary[] = [];
    const reach = (zoom: number): void => {
      for (let next = minZoom + zooms.length; next <= zoom; next++) {
        zooms.push({ zoom: next, tiles: 0, vertices: 0, bytes: 0 });
        progress.startZoom(next);
        report(next, 0);
      }
    };
    for await (const runs of tiles.storedRuns(storeOptions)) {
      await pause();
      for (const run of bbox ? cutToBox(runs, bbox) : runs) {
        reach(run.zoom);
        await writer.add(run);
        survey.add(run);
        tally(zooms[run.zoom - minZoom], run);
        report(run.zoom, progress.fractionAt(run));
        await pause();
      }
    }
    reach(maxZoom);
    return zooms;
  }

  report(minZoom, 0);
  return writeWhole(output, async (path) => {
    const writer = new output.format.Writer(path, { ...outputOptions, gzip: isGzipped, pause });
    try {
      const zooms = await writeZooms(writer);
      onProgress?.({ stage: 'finishing' });
      const { described, warnings } = survey.finish(output.name);
      const outputBytes = await writer.finish({ ...described, compactExtent, tilestats: tiles.tilestats?.() });
      await pause();
      return { zooms, outputBytes, warnings };
    } finally {
      writer.close();
    }
  });
}

function* cutToBox(runs: Iterable<TileRun>, bbox: Bbox): Generator<TileRun> {
  const ranges: TileRange[][] = [];
  for (const run of runs) {
    ranges[run.zoom] ??= tileRangesOf(bbox, run.zoom);
    for (const part of runsWithin(ranges[run.zoom], run)) yield { ...run, ...part };
  }
}

function tally(summary: ZoomSummary, { tileId, count, bytes, vertices, isThinned, tooManyHoles = 0 }: TileRun): void {
  const place = (): { x: number; y: number } => {
    const [, x, y] = tileIdToZxy(tileId);
    return { x, y };
  };
  summary.tiles += count;
  summary.vertices += count * vertices;
  summary.bytes += count * bytes.length;
  if (isThinned) summary.isThinned = true;
  if (bytes.length > (summary.largestTile?.bytes ?? 0)) summary.largestTile = { ...place(), bytes: bytes.length };
  if (tooManyHoles > (summary.tooManyHoles?.holes ?? 0)) summary.tooManyHoles = { ...place(), holes: tooManyHoles };
}
