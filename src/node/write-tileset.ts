import { tileIdToZxy } from 'pmtiles';
import type { TileRun, TilesetInfo } from '../tileset-info.ts';
import { gzip } from '../write/gzip.ts';
import type { TileWriter } from '../write/tile-writer.ts';
import type { Output } from './output.ts';
import { createPause } from './pause.ts';
import type { BuildProgress, ZoomSummary } from './summary.ts';
import { writeWhole } from './write-whole.ts';
import { ZoomProgress } from './zoom-progress.ts';

interface TileSource {
  readonly info: TilesetInfo;
  runs(zoom: number): Iterable<TileRun>;
}

interface WriteOptions {
  gzip?: boolean;
  signal?: AbortSignal;
  onProgress?(progress: BuildProgress): void;
}

/** Writes every zoom of `tiles` to the output, whole or not at all. */
export async function writeTileset(
  tiles: TileSource,
  output: Output,
  { gzip: isGzipped = output.format.gzip, signal, onProgress }: WriteOptions = {},
): Promise<{ zooms: ZoomSummary[]; outputBytes: number }> {
  const { minZoom, maxZoom } = tiles.info;
  const pause = createPause(signal);
  const progress = new ZoomProgress();

  let lastReport = { zoom: -1, fraction: 0 };
  function report(zoom: number, fraction: number): void {
    if (zoom === lastReport.zoom && fraction < lastReport.fraction + 0.01) return;
    lastReport = { zoom, fraction };
    onProgress?.({ stage: 'tiling', zoom, maxZoom, fraction });
  }

  async function writeZoom(writer: TileWriter, zoom: number): Promise<ZoomSummary> {
    const summary = { zoom, tiles: 0, vertices: 0, bytes: 0 };
    progress.startZoom(zoom);
    report(zoom, 0);
    await pause();
    for (const run of tiles.runs(zoom)) {
      const stored = isGzipped ? { ...run, bytes: gzip(run.bytes) } : run;
      await writer.add(stored);
      tally(summary, stored);
      report(zoom, progress.fractionAt(run));
      await pause();
    }
    return summary;
  }

  report(minZoom, 0);
  return writeWhole(output, async (path) => {
    const writer = new output.format.Writer(path, { gzip: isGzipped, pause });
    try {
      const zooms: ZoomSummary[] = [];
      for (let zoom = minZoom; zoom <= maxZoom; zoom++) zooms.push(await writeZoom(writer, zoom));
      onProgress?.({ stage: 'finishing' });
      const outputBytes = await writer.finish(tiles.info);
      await pause();
      return { zooms, outputBytes };
    } finally {
      writer.close();
    }
  });
}

function tally(summary: ZoomSummary, { tileId, count, bytes, vertices }: TileRun): void {
  summary.tiles += count;
  summary.vertices += count * vertices;
  summary.bytes += count * bytes.length;
  if (bytes.length <= (summary.largestTile?.bytes ?? 0)) return;
  const [, x, y] = tileIdToZxy(tileId);
  summary.largestTile = { x, y, bytes: bytes.length };
}
