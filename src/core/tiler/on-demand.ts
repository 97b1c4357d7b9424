import { IntList } from '../base/lists.ts';
import { precisionAt } from '../simplify/precision.ts';
import { boxOfTiles, TileDrawer } from '../tile/draw.ts';
import { pathsNearTile } from '../tile/paths-near.ts';
import { narrow } from '../tile/select.ts';
import type { TileDrawing } from '../tile/tile-paths.ts';
import type { Shapes } from '../topology/arcs/shapes.ts';
import type { RoundedZoom } from '../zoom/rounded-zoom.ts';
import { openZoom, type SharedZoom } from './sharing.ts';
import type { Tiler } from './tiler.ts';

/** A prepared zoom takes about 8 bytes for each source vertex. */
const ZOOMS_KEPT = 16;

/** Makes single tiles, with the same bytes as a build. A zoom is prepared when its first tile is asked for. */
export class OnDemandTiler {
  readonly tiler: Tiler;
  /** The zoom used longest ago comes first. */
  private readonly prepared = new Map<number, { paths: RoundedZoom; drawer: TileDrawer }>();

  constructor(tiler: Tiler) {
    this.tiler = tiler;
  }

  /** The tile as MVT, or undefined if it is empty. */
  bytes(zoom: number, x: number, y: number): Uint8Array | undefined {
    const drawing = this.draw(zoom, x, y);
    return drawing && this.tiler.encoder.encode(drawing);
  }

  /** What the tile draws, or undefined if it is empty. The result holds until the next call. */
  draw(zoom: number, x: number, y: number): TileDrawing | undefined {
    const precision = precisionAt(zoom, this.tiler.settings);
    const pathsNear = (shapes: Shapes): number[] => pathsNearTile(shapes, precision, x, y, precision.limitSteps + 1);
    // A view away from the data prepares no zoom.
    if (!this.prepared.has(zoom) && pathsNear(this.tiler.topology.shapes).length === 0) return undefined;
    const { paths, drawer } = this.prepare(zoom);
    const near = pathsNear(paths.topology.shapes);
    const candidates = new IntList();
    for (const path of Int32Array.from(near).sort()) candidates.pushPair(path, 0);
    const selection = new IntList();
    narrow(paths, candidates.view(), boxOfTiles(precision, x, y), selection);
    const drawing = drawer.draw(x, y, selection.view());
    return drawing.features.length > 0 ? drawing : undefined;
  }

  /** Takes a zoom that another thread has prepared, unless it is here already. */
  adopt(zoom: number, shared: SharedZoom): void {
    this.prepare(zoom, shared);
  }

  private prepare(zoom: number, shared?: SharedZoom): { paths: RoundedZoom; drawer: TileDrawer } {
    let entry = this.prepared.get(zoom);
    if (!entry) {
      const paths = shared ? openZoom(shared, this.tiler.topology) : this.tiler.prepare(zoom);
      entry = { paths, drawer: new TileDrawer(paths, this.tiler.settings.cutHoles) };
    }
    this.prepared.delete(zoom);
    this.prepared.set(zoom, entry);
    if (this.prepared.size > ZOOMS_KEPT) this.prepared.delete([...this.prepared.keys()][0]);
    return entry;
  }
}
