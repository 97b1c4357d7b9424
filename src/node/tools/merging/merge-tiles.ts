import { tileIdToZxy } from 'pmtiles';
import { combineLayers } from '../../../core/tools/merge/combine.ts';
import type { Reshaper } from '../../../core/tools/merge/reshaper.ts';
import { type Bbox, boundsWithin } from '../../archive/bbox.ts';
import type { StoredRun, TileWriter } from '../../archive/write/tile-writer.ts';
import type { BuildProgress } from '../../build/summary.ts';
import { ZoomProgress } from '../../build/zoom-progress.ts';
import { gzipRuns, type Packable } from './gzip-runs.ts';
import { onTile } from './layer-reader.ts';
import type { MergeInput, Part } from './merge-input.ts';
import type { OutputSurvey } from './output-survey.ts';
import { type IdRun, overlay } from './overlay.ts';
import { overzoomedParts, ownParts } from './parts.ts';
import type { MergedZoom } from './summary.ts';
import type { TileStore } from './tile-store.ts';
import type { ZoomPlan } from './zoom-plan.ts';

export interface Stages {
  inputs: MergeInput[];
  plan: ZoomPlan;
  bbox: Bbox | undefined;
  reshaper: Reshaper | undefined;
  survey: OutputSurvey;
  store: TileStore;
  pause(): Promise<void>;
  onProgress?(progress: BuildProgress): void;
}

interface MergedRun extends StoredRun, Packable {
  isCopy: boolean;
}

/** Writes every zoom in order of tile id, with one tile of each input open at a time. */
export async function mergeTiles(stages: Stages, writer: TileWriter): Promise<MergedZoom[]> {
  const zooms = new Map<number, MergedZoom>();
  for await (const run of gzipRuns(mergedRuns(stages))) {
    await writer.add(run);
    const summary = zooms.get(run.zoom) ?? { zoom: run.zoom, tiles: 0, copiedTiles: 0, bytes: 0 };
    zooms.set(run.zoom, summary);
    tally(summary, run);
  }
  return [...zooms.values()];
}

async function* mergedRuns(stages: Stages): AsyncIterable<MergedRun> {
  const { inputs, plan, pause, onProgress } = stages;
  const progress = new ZoomProgress();
  for (let zoom = plan.first; zoom <= plan.last; zoom++) {
    let reported = -1;
    progress.startZoom(zoom);
    for await (const { tileId, count, runs } of overlay(inputs.flatMap((input) => partsOf(input, zoom, stages)))) {
      await pause();
      const parts = runs.filter((part) => part !== undefined);
      const run = mergeTile({ tileId, count }, zoom, parts, stages);
      if (!run) continue;
      yield run;
      const fraction = progress.fractionAt(run);
      if (fraction < reported + 0.01) continue;
      reported = fraction;
      onProgress?.({ stage: 'tiling', zoom, maxZoom: plan.last, fraction });
    }
  }
}

function partsOf(input: MergeInput, zoom: number, { plan, bbox }: Stages): AsyncIterable<Part>[] {
  // The tiles of the first zooms touch any box.
  if (bbox && !boundsWithin(input.bounds, bbox)) return [];
  if (zoom <= input.tileset.maxZoom) return [ownParts(input, zoom, bbox)];
  const goesOn = plan.overzoomedLayers(input, zoom);
  return goesOn ? [overzoomedParts(input, zoom, bbox, goesOn)] : [];
}

function mergeTile(
  run: IdRun,
  zoom: number,
  parts: Part[],
  { reshaper, survey, store }: Stages,
): MergedRun | undefined {
  const { tileId, count } = run;
  const shaped = parts
    .map((part) => ({ part, layers: reshaper ? reshapeAll(reshaper, part, zoom) : part.layers }))
    .filter(({ layers }) => layers.length > 0);
  if (shaped.length === 0) return undefined;
  for (const { part, layers } of shaped) for (const { name } of layers) part.input.layersGiven.add(name);

  const paths = shaped.map(({ part }) => part.input.path).join(', ');
  const layers = onTile(paths, tileId, () => combineLayers(shaped.flatMap((some) => some.layers)), 'cannot be merged');
  onTile(paths, tileId, () => survey.add(run, layers));
  const [{ part }] = shaped;
  const isUnchanged = layers.length === part.layers.length && layers.every((layer, n) => layer === part.layers[n]);
  const copy = isUnchanged ? store.copy(part) : undefined;
  const { bytes, needsGzip } = copy ?? onTile(paths, tileId, () => store.write(layers, tileId), 'cannot be written');
  return { zoom, tileId, count, bytes, needsGzip, isCopy: !!copy };
}

function reshapeAll(reshaper: Reshaper, { input, tileId, layers }: Part, zoom: number): Part['layers'] {
  const reshaped = onTile(input.path, tileId, () => layers.map((layer) => reshaper.reshape(layer, zoom)));
  return reshaped.filter(({ features }) => features.length > 0);
}

function tally(summary: MergedZoom, { tileId, count, bytes, isCopy }: MergedRun): void {
  summary.tiles += count;
  summary.bytes += count * bytes.length;
  if (isCopy) summary.copiedTiles += count;
  if (bytes.length <= (summary.largestTile?.bytes ?? 0)) return;
  const [, x, y] = tileIdToZxy(tileId);
  summary.largestTile = { x, y, bytes: bytes.length };
}
