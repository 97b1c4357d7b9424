import { gunzipSync } from 'node:zlib';
import { tileIdToZxy } from 'pmtiles';
import { DovetileError } from '../../core/base/errors.ts';
import type { TileRun } from '../../core/tile/tile-run.ts';
import type { TilesetInfo } from '../../core/tiler/tileset-info.ts';
import type { Bbox } from '../archive/bbox.ts';
import type { GivenCenter } from '../archive/center/center.ts';
import { CenterFinder } from '../archive/center/center-finder.ts';
import { NewerColumns } from '../archive/mlt-columns.ts';
import type { StoreOptions } from '../archive/store-tile.ts';
import type { Described } from '../archive/tilejson.ts';
import { latticeBoxesOf } from './region/described.ts';

type Convert = (bytes: Uint8Array) => Uint8Array;

/** Learns from the tiles, as they are written, what the metadata must say of them and what to warn of. */
export class TileSurvey {
  private readonly info: TilesetInfo;
  private readonly bbox: Bbox | undefined;
  private readonly unzip: Convert;
  private readonly centerFinder: CenterFinder;
  private readonly newerColumns: NewerColumns | undefined;
  private zooms: { minZoom: number; maxZoom: number } | undefined;

  static async start(info: TilesetInfo, stored: StoreOptions, center?: GivenCenter, bbox?: Bbox): Promise<TileSurvey> {
    const mlt = stored.tileFormat === 'mlt' ? await import('../../core/tile/mlt/from-mlt.ts') : undefined;
    return new TileSurvey(info, stored.gzip, center, bbox, mlt?.fromMlt);
  }

  private constructor(info: TilesetInfo, isGzipped: boolean, center?: GivenCenter, bbox?: Bbox, fromMlt?: Convert) {
    const unzip: Convert = (bytes) => (isGzipped ? gunzipSync(bytes) : bytes);
    this.info = info;
    this.unzip = unzip;
    this.bbox = bbox;
    const toMvt: Convert = fromMlt ? (bytes) => fromMlt(unzip(bytes)) : unzip;
    this.centerFinder = new CenterFinder(info.bounds, center, toMvt, bbox && latticeBoxesOf(bbox));
    this.newerColumns = fromMlt && new NewerColumns();
  }

  /** Runs come in order of tile id. */
  add(run: TileRun): void {
    this.zooms ??= { minZoom: run.zoom, maxZoom: run.zoom };
    this.zooms.maxZoom = run.zoom;
    this.centerFinder.add(run);
    this.newerColumns?.add(this.unzip(run.bytes), () => tileIdToZxy(run.tileId).join('/'));
  }

  /** Throws `NOTHING_TO_DRAW` if there was no tile: no map could use the output, and PMTiles forbids it. */
  finish(outputName: string): { described: Described; warnings: string[] } {
    const { info, zooms } = this;
    if (!zooms) {
      const problem = `nothing to draw in ${outputName}: every feature is too small to show by zoom ${info.maxZoom}`;
      throw new DovetileError(
        'NOTHING_TO_DRAW',
        `${problem}; give a deeper -z, or none to have it picked from the data`,
      );
    }
    const { center, warnings } = this.centerFinder.finish(zooms);
    return {
      described: { ...info, ...zooms, center, built: info, bbox: this.bbox },
      warnings: [...warnings, ...(this.newerColumns?.warnings ?? [])],
    };
  }
}
