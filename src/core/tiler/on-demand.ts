import { precisionAt } from '../simplify/precision.ts';
import { drawTiles } from '../tile/draw-tiles.ts';
import { MvtEncoder } from '../tile/mvt/mvt.ts';
import { pathsNearTile } from '../tile/paths-near.ts';
import { plainFeatures, type TileFeature } from '../tile/plain-tile.ts';
import type { TileDrawing } from '../tile/tile-paths.ts';
import { asMvt } from '../tile/tile-run.ts';
import { squareOfTile } from '../tile/walk.ts';
import type { RoundedZoom } from '../zoom/rounded-zoom.ts';
import { zoomPreparer } from './prepare-zoom.ts';
import { openZoom, type SharedZoom } from './sharing.ts';
import type { Tiling } from './tiling.ts';

/** A prepared zoom takes about 8 bytes for each source vertex. */
const ZOOMS_KEPT = 16;

interface KeptZoom {
  rounded: RoundedZoom;
  encoder: MvtEncoder;
}

/** Makes single tiles, with the same bytes as a build. A zoom is prepared when its first tile is asked for. */
export class OnDemandTiler {
  readonly tiling: Tiling;
  private readonly prepare: (zoom: number) => RoundedZoom;
  private readonly wholeEncoder: MvtEncoder;
  /** The zoom used longest ago comes first. */
  private readonly zooms = new Map<number, KeptZoom>();

  constructor(tiling: Tiling) {
    this.tiling = tiling;
    this.prepare = zoomPreparer(tiling);
    this.wholeEncoder = new MvtEncoder(tiling.topology, tiling.settings.extent);
  }

  /** The tile as MVT, or undefined if it is empty. */
  bytes(zoom: number, x: number, y: number): Uint8Array | undefined {
    const drawn = this.draw(zoom, x, y);
    return drawn && asMvt(drawn.encoder.encode(drawn.drawing));
  }

  /** The tile's features as plain objects, or undefined if it is empty. */
  features(zoom: number, x: number, y: number): TileFeature[] | undefined {
    const drawn = this.draw(zoom, x, y);
    return drawn && plainFeatures(drawn.rounded.topology, drawn.drawing);
  }

  /** Takes a zoom that another thread has prepared, unless it is here already. */
  adopt(shared: SharedZoom): void {
    const { zoom } = shared.precision;
    if (!this.zooms.has(zoom)) this.keep(zoom, this.withEncoder(openZoom(shared, this.tiling.topology)));
  }

  private draw(zoom: number, x: number, y: number): (KeptZoom & { drawing: TileDrawing }) | undefined {
    if (!this.zooms.has(zoom) && this.isAwayFromData(zoom, x, y)) return undefined;
    const kept = this.zooms.get(zoom) ?? this.withEncoder(this.prepare(zoom));
    this.keep(zoom, kept);
    const [tile] = drawTiles(kept.rounded, this.tiling.settings, [squareOfTile(kept.rounded, x, y)]);
    return tile && { ...kept, drawing: tile.drawing };
  }

  /** Such a view prepares no zoom. Clusters and the squares of small faces may lie where the source has nothing. */
  private isAwayFromData(zoom: number, x: number, y: number): boolean {
    const { topology, settings, scheme } = this.tiling;
    if (scheme.rules.some(({ clusterPixels, minSquarePixels }) => clusterPixels + minSquarePixels > 0)) return false;
    const precision = precisionAt(zoom, settings);
    return pathsNearTile(topology, precision, x, y, precision.limitSteps + 1).length === 0;
  }

  private withEncoder(rounded: RoundedZoom): KeptZoom {
    const { topology, settings } = this.tiling;
    return {
      rounded,
      encoder: rounded.topology === topology ? this.wholeEncoder : new MvtEncoder(rounded.topology, settings.extent),
    };
  }

  private keep(zoom: number, kept: KeptZoom): void {
    const { zooms } = this;
    zooms.delete(zoom);
    zooms.set(zoom, kept);
    if (zooms.size > ZOOMS_KEPT) zooms.delete([...zooms.keys()][0]);
  }
}
