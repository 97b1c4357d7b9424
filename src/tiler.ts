import { type Topology, topologyAt, topologyOf } from './arcs/topology.ts';
import { describeTileset } from './describe.ts';
import { MvtEncoder } from './encode/mvt.ts';
import { pickLastZoom } from './last-zoom.ts';
import type { CheckedOptions, Settings } from './options.ts';
import { POINT, type Source } from './project/source.ts';
import { routeZoom } from './round/route-zoom.ts';
import { openTopology, type SharedTiler, type SharedZoom, shareTopology, shareZoom } from './sharing.ts';
import { precisionAt } from './simplify/precision.ts';
import { TileDrawer } from './tile/draw.ts';
import type { TileDrawing } from './tile/tile-paths.ts';
import { firstTileIdOf, type Square, walkSquares, wholeWorld } from './tile/walk.ts';
import { type ZoomPaths, zoomPathsOf } from './tile/zoom-paths.ts';
import type { TileRun, TilesetInfo } from './tileset-info.ts';

export type { SharedTiler, SharedZoom };

/** The pipeline from a projected source to tiles, stage by stage. */
export class Tiler {
  readonly topology: Topology;
  readonly settings: Settings;
  readonly info: TilesetInfo;
  readonly encoder: MvtEncoder;

  /** Once: node, and cut into arcs. */
  constructor(source: Source, options: CheckedOptions);
  /** Takes over that work from another thread. */
  constructor(shared: SharedTiler);
  constructor(given: Source | SharedTiler, options?: CheckedOptions) {
    if ('topology' in given) {
      this.topology = openTopology(given.topology);
      this.settings = given.settings;
      this.info = given.info;
    } else {
      const { minZoom, maxZoom } = options as CheckedOptions;
      this.topology = topologyOf(given);
      const lastZoom = maxZoom ?? Math.max(minZoom, pickLastZoom(this.topology));
      this.settings = { ...(options as CheckedOptions), maxZoom: lastZoom };
      this.info = describeTileset(given, this.topology, this.settings);
    }
    this.encoder = new MvtEncoder(this.topology, this.settings.extent);
  }

  static fromShared(shared: SharedTiler): Tiler {
    return new Tiler(shared);
  }

  share(): SharedTiler {
    return { topology: shareTopology(this.topology), settings: this.settings, info: this.info };
  }

  shareZoom(zoom: number): SharedZoom {
    return shareZoom(this.prepare(zoom), this.topology);
  }

  /** For each zoom: simplify, and snap-round. */
  prepare(zoom: number): ZoomPaths {
    const precision = precisionAt(zoom, this.settings);
    const topology = topologyAt(zoom, this.topology);
    return zoomPathsOf(topology, precision, routeZoom(topology, this.settings, precision));
  }

  /** The tiles of a zoom that hold something, in PMTiles order. */
  runs(zoom: number): Generator<TileRun> {
    const paths = this.prepare(zoom);
    return this.runsIn(paths, zoom, [wholeWorld(paths)]);
  }

  /** For each tile in these squares: clip, rebuild rings, and encode. */
  *runsIn(paths: ZoomPaths, zoom: number, squares: Square[]): Generator<TileRun> {
    const drawer = new TileDrawer(paths);
    for (const square of squares) {
      for (const { node, selection } of walkSquares(paths, zoom, square)) {
        const tiles = 2 ** (zoom - node[2]);
        const drawing = drawer.draw(node[0] * tiles, node[1] * tiles, selection);
        if (drawing.features.length === 0) continue;
        const bytes = this.encoder.encode(drawing);
        yield {
          zoom,
          tileId: firstTileIdOf(node, zoom),
          count: tiles * tiles,
          bytes,
          vertices: this.vertices(drawing),
        };
      }
    }
  }

  private vertices({ features, featureStart, paths }: TileDrawing): number {
    let count = 0;
    for (let n = 0; n < features.length; n++) {
      if (this.topology.featureType[features.data[n]] === POINT) continue;
      count += (paths.starts.data[featureStart.data[n + 1]] - paths.starts.data[featureStart.data[n]]) / 2;
    }
    return count;
  }
}
