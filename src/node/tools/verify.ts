import { createHash } from 'node:crypto';
import { DovetileError } from '../../core/base/errors.ts';
import { checkFigureOptions, type FigureOptions } from '../../core/base/figure-rules.ts';
import { checkOptions } from '../../core/base/options.ts';
import type { FeatureOptions } from '../../core/source/features/options.ts';
import type { ReadOptions } from '../../core/source/formats/read-options.ts';
import type { Source } from '../../core/source/source.ts';
import { isWorkingKey } from '../../core/source/workings.ts';
import type { UncheckedLayer, ZoomReport } from '../../core/tools/verify/checks/report.ts';
import type { EncodedTile } from '../../core/tools/verify/drawn/survey.ts';
import { hintOfOptions } from '../../core/tools/verify/hint.ts';
import { listedLayers, markIndependent, uncheckedLayers } from '../../core/tools/verify/layers.ts';
import { uncheckedAtAny } from '../../core/tools/verify/unchecked.ts';
import { Verifier } from '../../core/tools/verify/verifier.ts';
import { snapSource } from '../../core/topology/snapping/snap.ts';
import { type Bbox, checkBbox, hasTile, tileRangesOf } from '../archive/bbox.ts';
import { mvtReader } from '../archive/read/mvt-reader.ts';
import { openTileset } from '../archive/read/open-tileset.ts';
import { badTileset, zoomsWithin } from '../archive/read/tileset.ts';
import { withOwnTJunctions } from '../input/crs/own-systems.ts';
import type { Input } from '../input/formats/input.ts';
import { readSource } from '../input/read-source.ts';

export interface VerifyOptions extends ReadOptions, FeatureOptions, FigureOptions {
  /** The path of a PMTiles or MBTiles archive or a z/x/y folder, from any tiler. */
  tileset: string;
  /** What it was made from. */
  inputs: readonly Input[];
  /** The property that tells features apart. By default their ids and all their properties do. */
  key?: string;
  /** The first and last zoom to check. By default, those of the tileset. */
  minZoom?: number;
  maxZoom?: number;
  /** Checks only the tiles that touch this box. By default, the one that the tileset was built with. */
  bbox?: Bbox;
  /** How far a border may be from its source, in pixels. Default 0.5. */
  limitPixels?: number;
  /** The pixel ratio that the tileset was built for. It divides the limit. Default 1. */
  pixelRatio?: number;
  /** The metres that it was snapped by. The source is snapped likewise before it is measured from. */
  snap?: number;
  /** The limit on a tile's bytes that it was built with. A zoom that may be thinned for it is held to what is left. */
  maxTileBytes?: number;
  /** Whether the layers are independent, unless `layers` says so for one. By default, the tileset's metadata tells. */
  independent?: boolean;
  /** Holds the tileset's last zoom to an eighth of the limit. By default, only if Dovetile built it. */
  fineLastZoom?: boolean;
  /** Told of each zoom when it has been checked. */
  onZoom?(zoom: VerifiedZoom): void;
  /** Told of what was left out or changed in reading the source or the tileset, and of options that seem to lack. */
  onWarning?(message: string): void;
}

export interface VerifiedZoom extends ZoomReport {
  /** SHA-256 of the zoom's tiles, as uncompressed MVT. Two builds that repeat each other have the same. */
  digest: string;
}

export interface VerifyReport {
  /** Whether no zoom has a fault. */
  ok: boolean;
  zooms: VerifiedZoom[];
  /** The layers that were not held to the whole promise. */
  unchecked: UncheckedLayer[];
}

/** Checks a tileset against its source and the promise. Faults are reported; what cannot be read is thrown. */
export async function verify(options: VerifyOptions): Promise<VerifyReport> {
  const {
    tileset: path,
    inputs,
    key,
    limitPixels,
    pixelRatio,
    minZoom,
    maxZoom,
    snap,
    independent,
    maxTileBytes,
    onWarning,
  } = options;
  const settings = checkOptions({ minZoom, maxZoom, pixelRatio, snap, independent, maxTileBytes });
  checkFigureOptions(options);
  const askedBox = options.bbox === undefined ? undefined : checkBbox(options.bbox);
  if (typeof path !== 'string' || path === '') refuse('the tileset must be a path');
  if (limitPixels !== undefined && !(Number.isFinite(limitPixels) && limitPixels > 0)) {
    refuse(`the limit is ${limitPixels}; it must be a number of pixels above 0`);
  }

  const tileset = await openTileset(path, onWarning);
  try {
    const [first, last] = zoomsWithin(tileset, path, options, tileset.builtZooms);
    const given = await readSource(inputs, { ...options, ...settings }, { onWarning });
    const listed = listedLayers(tileset.metadata);
    const source = { ...given, layers: markIndependent(given.layers, listed, options) };
    if (key !== undefined) checkKey(source, key);
    const [, lastZoom] = tileset.builtZooms;
    const fineZoom = (options.fineLastZoom ?? tileset.metadata.generator === 'dovetile') ? lastZoom : undefined;
    const snapped = settings.snap > 0 ? snapSource(source, settings.snap).source : withOwnTJunctions(source, settings);
    const extent = Number(tileset.metadata.compact_extent) || undefined;
    const strictness = { limitPixels, pixelRatio, fineZoom, extent };
    const verifier = new Verifier(snapped, { ...strictness, key, lastZoom, builtWith: options });
    const boxes = [askedBox, builtBoxOf(tileset.metadata, path)].filter((box) => box !== undefined);
    let hint = hintOfOptions(tileset.metadata, source, options);

    const toMvt = await mvtReader(tileset, path);
    const zooms: VerifiedZoom[] = [];
    for (let zoom = first; zoom <= last; zoom++) {
      const tiles: EncodedTile[] = [];
      const ranges = boxes.map((box) => tileRangesOf(box, zoom));
      const isWanted =
        boxes.length > 0 ? (x: number, y: number) => ranges.every((ofBox) => hasTile(ofBox, x, y)) : undefined;
      for await (const tile of tileset.tiles(zoom)) {
        if (isWanted?.(tile.x, tile.y) ?? true) tiles.push({ x: tile.x, y: tile.y, bytes: toMvt(zoom, tile) });
      }
      const verified = { ...naming(path, () => verifier.verifyZoom(zoom, tiles, isWanted)), digest: digestOf(tiles) };
      zooms.push(verified);
      options.onZoom?.(verified);
      if (hint === undefined || verified.faults.length === 0) continue;
      onWarning?.(hint);
      hint = undefined;
    }
    const ok = zooms.every(({ faults }) => faults.length === 0);
    return { ok, zooms, unchecked: [...uncheckedLayers(source.layers, listed), ...uncheckedAtAny(zooms)] };
  } finally {
    await tileset.close();
  }
}

function builtBoxOf({ built_bbox: recorded }: Record<string, unknown>, path: string): Bbox | undefined {
  return recorded === undefined ? undefined : naming(path, () => checkBbox(recorded));
}

function checkKey({ attributes }: Source, key: string): void {
  const keys = attributes.keys.filter((name) => !isWorkingKey(name));
  if (keys.includes(key)) return;
  const remedy = keys.length > 0 ? `its properties include ${keys.slice(0, 10).join(', ')}` : 'leave the key out';
  refuse(`no feature of the source has the property "${key}"; ${remedy}`);
}

/** Puts the tileset's path in front of what is said of its tiles. */
function naming<T>(path: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof DovetileError ? badTileset(path, error.message, error) : error;
  }
}

function digestOf(tiles: EncodedTile[]): string {
  const hash = createHash('sha256');
  for (const { x, y, bytes } of tiles.toSorted((a, b) => a.x - b.x || a.y - b.y)) {
    hash.update(`${x}/${y}/${bytes.length}:`).update(bytes);
  }
  return hash.digest('hex');
}

function refuse(message: string): never {
  throw new DovetileError('BAD_OPTION', message);
}
