import { dissolvedZoomsOf } from '../base/figure-rules.ts';
import { Recent } from '../base/recent.ts';
import { hasZoom, MAX_ZOOM } from '../base/zoom-set.ts';
import { dependsOnPixel, derivedAt, hidesAny, viewsOf } from '../generalise/scheme.ts';
import { indexesSegments } from '../simplify/methods/choices.ts';
import { precisionAt } from '../simplify/precision.ts';
import { drawTiles } from '../tile/draw-tiles.ts';
import { MvtEncoder } from '../tile/mvt/mvt.ts';
import { pathsNearTile } from '../tile/paths-near.ts';
import { plainFeatures, type TileFeature } from '../tile/plain-tile.ts';
import type { TileDrawing } from '../tile/tile-paths.ts';
import { asMvt } from '../tile/tile-run.ts';
import { squareOfTile } from '../tile/walk.ts';
import type { Topology } from '../topology/topology.ts';
import type { RoundedZoom } from '../zoom/rounded-zoom.ts';
import { type LocalZoom, LocalZooms } from './local/local-zooms.ts';
import { roundWhole, shownAt, zoomPreparer } from './prepare-zoom.ts';
import { openZoom, type SharedZoom } from './sharing.ts';
import type { Makings } from './tiling.ts';

/** A whole zoom takes about 8 bytes for each source vertex, and a view as much as the source. */
const ZOOMS_KEPT = 16;
const VIEWS_KEPT = 6;
const MOST_SHARE = 1 / 4;

/**
 * Makes single tiles, with the same bytes as a build. A tile is prepared from the arcs round it. Its whole zoom is
 * prepared only if that is much of the source, or if an option makes choices that run through all of it.
 */
export class OnDemandTiler {
  private makings: Makings;
  private readonly mostShare: number;
  private readonly prepare: (zoom: number) => RoundedZoom;
  private readonly firstZoomOfView: number[];
  private readonly views = new Recent<number, Topology>(VIEWS_KEPT);
  private readonly locals = new Recent<number, LocalZooms>(VIEWS_KEPT);
  private readonly wholeZooms = new Recent<number, RoundedZoom>(ZOOMS_KEPT);
  private readonly encoders = new WeakMap<Topology, MvtEncoder>();

  /** `mostShare` is how much of the source a tile may depend on before its whole zoom is prepared instead. */
  constructor(makings: Makings, mostShare = MOST_SHARE) {
    this.makings = makings;
    this.mostShare = mostShare;
    this.prepare = zoomPreparer(makings);
    this.firstZoomOfView = viewsOf(makings.scheme, { minZoom: 0, maxZoom: MAX_ZOOM }).flatMap((zooms) =>
      zooms.map(() => zooms[0]),
    );
  }

  /** Does now what the first deep tiles would otherwise wait for. After an edit that may not pay. */
  getReady(): void {
    const { topology, settings } = this.makings;
    if (!this.isLocal || !this.needsNoView(settings.maxZoom)) return;
    topology.index.paths.prepare();
    topology.index.arcsByBox.prepare();
    this.localsAt(settings.maxZoom);
  }

  /** The tile as MVT, or undefined if it is empty. */
  bytes(zoom: number, x: number, y: number): Uint8Array | undefined {
    const drawn = this.draw(zoom, x, y);
    if (!drawn) return undefined;
    const encoder = this.encoders.get(drawn.shown) ?? new MvtEncoder(drawn.shown);
    this.encoders.set(drawn.shown, encoder);
    return asMvt(encoder.encode(drawn.drawing));
  }

  /** The tile's features as plain objects, or undefined if it is empty. */
  features(zoom: number, x: number, y: number): TileFeature[] | undefined {
    const drawn = this.draw(zoom, x, y);
    return drawn && plainFeatures(drawn.shown, drawn.drawing);
  }

  /** Whether a tile can be had without work on the whole source. */
  isAtHand(zoom: number, x: number, y: number): boolean {
    if (this.wholeZooms.has(zoom) || this.isAwayFromData(zoom, x, y)) return true;
    return this.needsNoView(zoom) && this.localZoom(zoom, x, y) !== undefined;
  }

  /** Takes a whole zoom that another thread has prepared, unless it is here already. */
  adopt(shared: SharedZoom): void {
    this.wholeZooms.get(shared.precision.zoom, () => openZoom(shared, this.makings.topology));
  }

  /** Goes on with what it has prepared, for features that differ only in ids and properties. Returns whether it can. */
  takeAttributes(makings: Makings): boolean {
    if (makings.grounds || this.firstZoomOfView.some((zoom) => !this.showsAll(zoom))) return false;
    this.makings = makings;
    return true;
  }

  /** Gives a test of whether a tile of a zoom may depend on the features in some boxes of the lattice, or on their attributes alone. */
  reachOfChange(boxes: Float64Array, zoom: number, keepsGeometry: boolean): (x: number, y: number) => boolean {
    if (this.makings.grounds || !(this.isLocal || keepsGeometry)) return () => true;
    return this.localsAt(zoom).reachOfChange(boxes, zoom, keepsGeometry);
  }

  private draw(zoom: number, x: number, y: number): { shown: Topology; drawing: TileDrawing } | undefined {
    const isPrepared = this.wholeZooms.has(zoom);
    if (!isPrepared && this.isAwayFromData(zoom, x, y)) return undefined;
    const local = isPrepared ? undefined : this.localZoom(zoom, x, y);
    const rounded = local?.rounded ?? this.wholeZoom(zoom);
    const [tile] = drawTiles(rounded, this.makings.settings, [squareOfTile(rounded, x, y)]);
    if (!tile) return undefined;
    const { features } = tile.drawing;
    for (let n = 0; local && n < features.length; n++) features.data[n] = local.features[features.data[n]];
    const shown = this.needsNoView(zoom) ? this.makings.topology : local ? this.viewAt(zoom) : rounded.topology;
    return { shown, drawing: tile.drawing };
  }

  private get isLocal(): boolean {
    const { settings } = this.makings;
    return settings.maxTileBytes === Infinity && !indexesSegments(settings);
  }

  private localZoom(zoom: number, x: number, y: number): LocalZoom | undefined {
    return this.isLocal ? this.localsAt(zoom).round(zoom, x, y) : undefined;
  }

  private wholeZoom(zoom: number): RoundedZoom {
    const { settings } = this.makings;
    return this.wholeZooms.get(zoom, () =>
      settings.maxTileBytes === Infinity ? roundWhole(this.viewAt(zoom), zoom, settings) : this.prepare(zoom),
    );
  }

  private localsAt(zoom: number): LocalZooms {
    const { topology, settings } = this.makings;
    return this.locals.get(this.firstZoomOfView[zoom], () =>
      this.needsNoView(zoom)
        ? new LocalZooms(topology, settings, this.mostShare, !this.showsAll(zoom))
        : new LocalZooms(this.viewAt(zoom), settings, this.mostShare),
    );
  }

  private viewAt(zoom: number): Topology {
    if (this.showsAll(zoom)) return this.makings.topology;
    return this.views.get(this.firstZoomOfView[zoom], () => shownAt(this.makings, zoom));
  }

  /** Whether a zoom is sure to be made from the source's own topology. */
  private showsAll(zoom: number): boolean {
    return this.needsNoView(zoom) && !hidesAny(this.makings.scheme, zoom);
  }

  /** Whether a zoom is sure to have only features of the source's topology, as they are there. */
  private needsNoView(zoom: number): boolean {
    const { scheme, settings } = this.makings;
    const regroups = scheme.rules.some((rules) => dependsOnPixel(rules) || hasZoom(dissolvedZoomsOf(rules), zoom));
    const derivesAnew = hidesAny(scheme, zoom) && derivedAt(scheme, zoom).length > 0;
    return !regroups && !derivesAnew && settings.maxTileBytes === Infinity;
  }

  /** Such a view prepares nothing. Clusters and the squares of small faces may lie where the source has nothing. */
  private isAwayFromData(zoom: number, x: number, y: number): boolean {
    const { topology, settings, scheme } = this.makings;
    if (scheme.rules.some(({ clusterPixels, minSquarePixels }) => clusterPixels + minSquarePixels > 0)) return false;
    const precision = precisionAt(zoom, settings);
    return pathsNearTile(topology, precision, x, y, precision.limitSteps + 1).length === 0;
  }
}
