import { figureRulesFor } from '../../base/figure-rules.ts';
import type { Settings } from '../../base/options.ts';
import { PairTable } from '../../base/pair-table.ts';
import { firstZoomOf, lastZoomOf } from '../../base/zoom-set.ts';
import { type Precision, precisionAt } from '../../simplify/precision.ts';
import { POLYGON } from '../../source/source.ts';
import type { Topology } from '../../topology/topology.ts';

/** Zooms that show the same features, and so are made from the same arcs. */
export interface View {
  zooms: number[];
  /** Whether they show all features. If not, the arcs are cut anew: see `topologyAt`. */
  isWhole: boolean;
}

/** The zooms of some feature. `polygonLayer` is its layer if it is a polygon with something to draw. */
export interface ZoomUse {
  minZoom: number;
  maxZoom: number;
  polygonLayer?: number;
}

const ZOOMS = 256;

export function precisionsOf({ zooms }: View, settings: Settings): Map<number, Precision> {
  return new Map(zooms.map((zoom) => [zoom, precisionAt(zoom, settings)]));
}

/** Each use once. */
export function zoomUsesOf({ featureZooms, featureType, featureLayer, shapes }: Topology): ZoomUse[] {
  const seen = new PairTable();
  const uses: ZoomUse[] = [];
  featureType.forEach((type, f) => {
    const [minZoom, maxZoom] = [firstZoomOf(featureZooms[f]), lastZoomOf(featureZooms[f])];
    const isPolygon = type === POLYGON && shapes.featureStart[f + 1] > shapes.featureStart[f];
    const polygonLayer = isPolygon ? featureLayer[f] : undefined;
    if (seen.number(minZoom * ZOOMS + maxZoom, polygonLayer ?? -1) === uses.length)
      uses.push({ minZoom, maxZoom, polygonLayer });
  });
  return uses;
}

export function polygonLayersOf(uses: ZoomUse[]): number[] {
  return [...new Set(uses.flatMap(({ polygonLayer }) => polygonLayer ?? []))].sort((a, b) => a - b);
}

export function viewsOf(uses: ZoomUse[], settings: Settings): View[] {
  // Where a layer's polygons come and go, its borders are other features at other zooms, so some are always hidden.
  const hidesBorders =
    figureRulesFor(settings).borders !== undefined &&
    polygonLayersOf(uses).some((layer) => {
      const ofLayer = uses.filter(({ polygonLayer }) => polygonLayer === layer);
      return ofLayer.some(({ minZoom, maxZoom }) => minZoom !== ofLayer[0].minZoom || maxZoom !== ofLayer[0].maxZoom);
    });
  const views: View[] = [];
  for (let zoom = settings.minZoom; zoom <= settings.maxZoom; zoom++) {
    if (views.length === 0 || uses.some(({ minZoom, maxZoom }) => minZoom === zoom || maxZoom === zoom - 1)) {
      const showsAll = uses.every(({ minZoom, maxZoom }) => minZoom <= zoom && zoom <= maxZoom);
      views.push({ zooms: [], isWhole: showsAll && !hidesBorders });
    }
    views[views.length - 1].zooms.push(zoom);
  }
  return views;
}
