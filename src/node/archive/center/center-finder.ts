import { zxyToTileId } from 'pmtiles';
import type { TileRun } from '../../../core/tile/tile-run.ts';
import type { TilesetInfo } from '../../../core/tiler/tileset-info.ts';
import { type Centering, type GivenCenter, givenCenter, ownCenter, placeOf } from './center.ts';
import { TileSample } from './tile-sample.ts';
import { type Sample, sampleWithin, tilesAt, type View, viewOf } from './view.ts';

const NO_SAMPLE: Sample = { marks: [], spans: [] };

/**
 * Finds a tileset's centre from its tiles as they are written, which are all that builds in memory and in pieces have
 * in common. It decodes a few of the first zoom at which the data fills a view, and of the zooms that tell which that is.
 */
export class CenterFinder {
  private readonly bounds: TilesetInfo['bounds'];
  private readonly given: GivenCenter | undefined;
  private readonly toMvt: (stored: Uint8Array) => Uint8Array;
  private readonly boxes: number[][] | undefined;
  private readonly zoomsWithTile = new Set<number>();
  private view: View;
  private isViewSettled: boolean;
  private sample: TileSample | undefined;
  private zoom = -1;
  /** Those of this zoom at the place that may become the centre. */
  private watchedIds: number[] = [];

  /** If the tileset is of some `boxes` of the lattice, what its tiles have beyond them does not count. */
  constructor(
    bounds: TilesetInfo['bounds'],
    given: GivenCenter | undefined,
    toMvt: (stored: Uint8Array) => Uint8Array,
    boxes?: number[][],
  ) {
    this.boxes = boxes;
    this.bounds = bounds;
    this.given = given;
    this.toMvt = toMvt;
    this.view = viewOf(bounds, 0, NO_SAMPLE);
    this.isViewSettled = given?.[2] !== undefined;
  }

  /** Runs come in order of tile id. */
  add(run: TileRun): void {
    if (run.zoom !== this.zoom) this.startZoom(run.zoom);
    this.sample?.add(run);
    for (const id of this.watchedIds)
      if (id >= run.tileId && id < run.tileId + run.count) this.zoomsWithTile.add(run.zoom);
  }

  /** Takes the first and last zoom that had a tile. */
  finish(zooms: { minZoom: number; maxZoom: number }): Centering {
    if (this.sample) this.look(this.sample);
    const coverage = { ...zooms, hasTile: (zoom: number) => this.zoomsWithTile.has(zoom) };
    return this.given ? givenCenter(this.given, this.view.zoom, coverage) : ownCenter(this.view, coverage);
  }

  private startZoom(zoom: number): void {
    if (this.sample && this.sample.zoom >= this.view.fittingZoom) this.look(this.sample);
    this.zoom = zoom;
    this.sample = this.isViewSettled ? undefined : new TileSample(zoom);
    const watched = this.given ? placeOf(this.given) : this.isViewSettled && this.view.middle;
    this.watchedIds = watched ? tilesAt(watched, zoom).map(([x, y]) => zxyToTileId(zoom, x, y)) : [];
  }

  private look(tiles: TileSample): void {
    const all = tiles.decode(this.toMvt);
    const sample = this.boxes ? sampleWithin(all, this.boxes, this.bounds) : all;
    this.view = viewOf(this.bounds, tiles.zoom, sample);
    this.isViewSettled = sample.marks.length > 0 && tiles.zoom >= this.view.fittingZoom;
  }
}
