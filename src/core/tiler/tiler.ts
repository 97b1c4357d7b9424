import { whileSharing } from '../base/memory.ts';
import { type CheckedOptions, checkOptions, type Settings } from '../base/options.ts';
import { collectSpecimens } from '../base/specimens.ts';
import { precisionAt } from '../simplify/precision.ts';
import { POINT, type Source } from '../source/source.ts';
import { SourceBuilder } from '../source/source-builder.ts';
import { TileDrawer } from '../tile/draw.ts';
import { MvtEncoder } from '../tile/mvt/mvt.ts';
import type { TileDrawing } from '../tile/tile-paths.ts';
import { firstTileIdOf, type Square, walkSquares, wholeWorld } from '../tile/walk.ts';
import type { Arcs } from '../topology/arcs/arcs.ts';
import { withDerivedLayers } from '../topology/derived/derived-layers.ts';
import { topologyAt } from '../topology/reshape.ts';
import { findNearMisses } from '../topology/snapping/near-misses.ts';
import { snapSource } from '../topology/snapping/snap.ts';
import { buildTopology, type Topology } from '../topology/topology.ts';
import { type Neighbours, NO_NEIGHBOURS } from '../zoom/neighbours.ts';
import { roundZoom } from '../zoom/round-zoom.ts';
import { type RoundedZoom, zoomPathsOf } from '../zoom/rounded-zoom.ts';
import { withoutStrandedLabels } from '../zoom/stranded-labels.ts';
import { type Census, censusOf } from './census.ts';
import { describeTileset } from './describe.ts';
import { fitZoom, type MeasuredTile } from './fit.ts';
import { withLastZoom } from './last-zoom.ts';
import { openTopology, type SharedTiler, type SharedZoom, shareTopology, shareZoom } from './sharing.ts';
import type { TileRun, TilesetInfo } from './tileset-info.ts';

export type { SharedTiler, SharedZoom };

/** A square of `tiles` by `tiles` tiles that all look the same. */
interface DrawnSquare {
  node: Square['node'];
  tiles: number;
  drawing: TileDrawing;
}

/** Once: heal, node, cut into arcs, and add borders and labels. */
function joinBorders(source: Source, options: CheckedOptions, onArcs?: (arcs: Arcs) => void): SharedTiler {
  const snapped = options.snap > 0 ? snapSource(source, options.snap) : undefined;
  const joined = buildTopology(snapped?.source ?? source, onArcs);
  const census = censusOf(joined, options);
  const settings = withLastZoom(options, census);
  const topology = withDerivedLayers(joined, options);
  const nearMisses = snapped ? undefined : findNearMisses(topology);
  const info = describeTileset(source, { layers: topology.layers, census, snapped, nearMisses }, settings);
  return { topology, settings, census, info };
}

/** Lets this thread keep the code that it compiles for the stages: see specimens.ts. */
export function keepCompiledCode(): void {
  collectSpecimens(() => {
    const options = checkOptions({ maxZoom: 0 });
    Array.from(new Tiler(new SourceBuilder(options).finish(), options).runs(0));
  });
}

/** The pipeline from a projected source to tiles, stage by stage. */
export class Tiler {
  readonly topology: Topology;
  readonly settings: Settings;
  readonly census: Census;
  readonly info: TilesetInfo;
  readonly encoder: MvtEncoder;
  /** Turns a tile's MVT into the bytes that are stored, which `maxTileBytes` counts. */
  store = (mvt: Uint8Array): Uint8Array => mvt;
  /** Whether other threads will draw the zooms that this one prepares. */
  sharesZooms = false;

  constructor(source: Source, options: CheckedOptions, onArcs?: (arcs: Arcs) => void);
  /** Takes over from another thread's tiler. */
  constructor(shared: SharedTiler);
  constructor(given: Source | SharedTiler, options?: CheckedOptions, onArcs?: (arcs: Arcs) => void) {
    keepCompiledCode();
    const { topology, settings, census, info } =
      'topology' in given ? given : joinBorders(given, options as CheckedOptions, onArcs);
    this.topology = openTopology(topology);
    this.settings = settings;
    this.census = census;
    this.info = info;
    this.encoder = new MvtEncoder(topology, settings.extent);
  }

  static fromShared(shared: SharedTiler): Tiler {
    return new Tiler(shared);
  }

  share(): SharedTiler {
    return { topology: shareTopology(this.topology), settings: this.settings, census: this.census, info: this.info };
  }

  shareZoom(zoom: number): SharedZoom {
    return shareZoom(this.prepare(zoom), this.topology);
  }

  /**
   * For each zoom: simplify and snap-round, and do so again with less where tiles are over their limit. It goes on from
   * what `simplifyAhead` has `kept`.
   */
  prepare(zoom: number, kept?: Uint8Array): RoundedZoom {
    const { settings } = this;
    const route = (topology: Topology): RoundedZoom =>
      this.route(topology, zoom, { ...NO_NEIGHBOURS, keptBefore: topology === this.topology ? kept : undefined });
    const shown = topologyAt(zoom, this.topology);
    if (settings.maxTileBytes === Infinity) return route(shown);
    return fitZoom(shown, settings.maxTileBytes, { route, measure: (paths) => this.measure(paths, zoom) });
  }

  /** Simplifies and rounds all that a zoom shows. A piece of a source does so in step with its neighbours. */
  route(shown: Topology, zoom: number, neighbours?: Neighbours): RoundedZoom {
    const precision = precisionAt(zoom, this.settings);
    const routed = roundZoom(shown, this.settings, precision, neighbours);
    const gather = (): RoundedZoom => zoomPathsOf(shown, precision, routed);
    return withoutStrandedLabels(this.sharesZooms ? whileSharing(gather) : gather());
  }

  /** The tiles of a zoom that hold something, in PMTiles order. */
  runs(zoom: number): Generator<TileRun> {
    const paths = this.prepare(zoom);
    return this.runsIn(paths, zoom, [wholeWorld(paths)]);
  }

  /** For each tile in these squares: clip, rebuild rings, and encode. `onDrawing` is told of each before it is given. */
  *runsIn(
    paths: RoundedZoom,
    zoom: number,
    squares: Square[],
    onDrawing?: (drawing: TileDrawing) => void,
  ): Generator<TileRun> {
    for (const drawn of this.draw(paths, zoom, squares)) {
      onDrawing?.(drawn.drawing);
      yield this.runOf(drawn, paths, zoom, this.encoder.encode(drawn.drawing));
    }
  }

  /** The same, as they are stored. */
  *storedRunsIn(paths: RoundedZoom, zoom: number, squares: Square[]): Generator<TileRun> {
    for (const drawn of this.draw(paths, zoom, squares)) {
      const mvt = this.encoder.encodeInPlace(drawn.drawing);
      const stored = this.store(mvt);
      yield this.runOf(drawn, paths, zoom, stored === mvt ? mvt.slice() : stored);
    }
  }

  private runOf({ node, tiles, drawing }: DrawnSquare, paths: RoundedZoom, zoom: number, bytes: Uint8Array): TileRun {
    return {
      zoom,
      tileId: firstTileIdOf(node, zoom),
      count: tiles * tiles,
      bytes,
      vertices: this.vertices(drawing),
      isThinned: paths.isThinned,
      tooManyHoles: drawing.tooManyHoles,
    };
  }

  private *draw(paths: RoundedZoom, zoom: number, squares: Square[]): Generator<DrawnSquare> {
    const drawer = new TileDrawer(paths, this.settings.cutHoles);
    for (const square of squares) {
      for (const { node, selection } of walkSquares(paths, zoom, square)) {
        const tiles = 2 ** (zoom - node[2]);
        const drawing = drawer.draw(node[0] * tiles, node[1] * tiles, selection);
        if (drawing.features.length > 0) yield { node, tiles, drawing };
      }
    }
  }

  private *measure(paths: RoundedZoom, zoom: number): Generator<MeasuredTile> {
    for (const { node, tiles, drawing } of this.draw(paths, zoom, [wholeWorld(paths)])) {
      const mvt = this.encoder.encodeInPlace(drawing);
      // No way of storing a tile doubles it, so most need not be compressed to know that they fit.
      const isSmall = 2 * mvt.length + 200 < this.settings.maxTileBytes;
      yield { x: node[0] * tiles, y: node[1] * tiles, drawing, bytes: (isSmall ? mvt : this.store(mvt)).length };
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
