import { precisionAt } from '../simplify/precision.ts';
import { drawTiles } from '../tile/draw-tiles.ts';
import { MvtEncoder } from '../tile/mvt/mvt.ts';
import { pathsNearTile } from '../tile/paths-near.ts';
import type { TileDrawing } from '../tile/tile-paths.ts';
import { asMvt } from '../tile/tile-run.ts';
import { squareOfTile } from '../tile/walk.ts';
import type { RoundedZoom } from '../zoom/rounded-zoom.ts';
import { openZoom, type SharedZoom } from './sharing.ts';
import type { Tiling } from './tiler.ts';
import { prepareZoom } from './tiler.ts';

/** A prepared zoom takes about 8 bytes for each source vertex. */
const ZOOMS_KEPT = 16;

/** Makes single tiles, with the same bytes as a build. A zoom is prepared when its first tile is asked for. */
export class OnDemandTiler {
  readonly tiling: Tiling;
  private readonly encoder: MvtEncoder;
  /** The zoom used longest ago comes first. */
  private readonly zooms = new Map<number, RoundedZoom>();

  constructor(tiling: Tiling) {
    this.tiling = tiling;
    this.encoder = new MvtEncoder(tiling.topology, tiling.settings.extent);
  }

  /** The tile as MVT, or undefined if it is empty. */
  bytes(zoom: number, x: number, y: number): Uint8Array | undefined {
    const drawing = this.draw(zoom, x, y);
    return drawing && asMvt(this.encoder.encode(drawing));
  }

  /** What the tile draws, or undefined if it is empty. */
  draw(zoom: number, x: number, y: number): TileDrawing | undefined {
    const { topology, settings } = this.tiling;
    let rounded = this.zooms.get(zoom);
    if (!rounded) {
      // A view away from the data prepares no zoom.
      const precision = precisionAt(zoom, settings);
      if (pathsNearTile(topology, precision, x, y, precision.limitSteps + 1).length === 0) return undefined;
      rounded = prepareZoom(this.tiling, zoom);
    }
    this.keep(zoom, rounded);
    const [tile] = drawTiles(rounded, settings, [squareOfTile(rounded, x, y)]);
    return tile?.drawing;
  }

  /** Takes a zoom that another thread has prepared, unless it is here already. */
  adopt(shared: SharedZoom): void {
    const { zoom } = shared.precision;
    if (!this.zooms.has(zoom)) this.keep(zoom, openZoom(shared, this.tiling.topology));
  }

  private keep(zoom: number, rounded: RoundedZoom): void {
    const { zooms } = this;
    zooms.delete(zoom);
    zooms.set(zoom, rounded);
    if (zooms.size > ZOOMS_KEPT) zooms.delete([...zooms.keys()][0]);
  }
}
