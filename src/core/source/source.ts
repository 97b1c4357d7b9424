import type { Attributes, Layer } from './attributes.ts';
import type { Crs } from './geojson/transform.ts';

/** Geometry types, numbered as in MVT. */
export const POINT = 1;
export const LINE = 2;
export const POLYGON = 3;
export type GeometryType = typeof POINT | typeof LINE | typeof POLYGON;

/** How many features of the input could not be kept as they were, by cause. */
export interface Notices {
  /** Left out: the geometry is null or empty. */
  withoutGeometry: number;
  /** Left out: a line of no length, or a polygon of no area. */
  withoutSize: number;
  /** Left out: a line or polygon wholly beyond the latitudes that Mercator shows. */
  beyondMercator: number;
  /** Kept, with a point moved from beyond those latitudes to the map's edge. */
  movedToEdge: number;
  /** Kept, with an edge of over 180 degrees taken across the antimeridian. */
  takenShortWay: number;
  /** Kept, with an id that MVT cannot hold stored as the property `id`. */
  idAsProperty: number;
  /** Kept without such an id, because the feature has another value under `id` already. */
  idLeftOut: number;
  /** Left out by the filter, or by zoom ranges that leave it no zoom. */
  filteredOut: number;
  /** Left out: the filter could not be evaluated. */
  filterFailed: number;
  /** Kept or not by a filter that reads the property `id`, which it lacks although it has an id. */
  idNotProperty: number;
  /** Left out: its zooms are all outside the tileset's. */
  outsideZooms: number;
  /** Kept, though the id property gave no id. */
  withoutId: number;
  /** Kept, ignoring a zoom that is not a number. */
  badZoom: number;
}

export function noNotices(): Notices {
  return {
    withoutGeometry: 0,
    withoutSize: 0,
    beyondMercator: 0,
    movedToEdge: 0,
    takenShortWay: 0,
    idAsProperty: 0,
    idLeftOut: 0,
    filteredOut: 0,
    filterFailed: 0,
    idNotProperty: 0,
    outsideZooms: 0,
    withoutId: 0,
    badZoom: 0,
  };
}

export interface SourceSize {
  vertices: number;
  features: number;
  attributeBytes: number;
}

/** The geometry of a Source. Without `pathPart`, every ring has its feature's inside on the left. */
export type SourceGeometry = Pick<Source, 'featureType' | 'featureStart' | 'pathStart' | 'xy'> & {
  pathPart?: Int32Array;
};

/**
 * All layers' features on the lattice (see mercator.ts), in input order. A GeometryCollection becomes one
 * feature for each geometry type in it. Geometry near the antimeridian stands at both ends of the map.
 */
export interface Source {
  layers: Layer[];
  attributes: Attributes;
  featureLayer: Int32Array;
  featureType: Int32Array;
  /** The `ZoomSet` at which each feature is drawn. */
  featureZooms: Int32Array;
  /** Feature f has the paths from `featureStart[f]` up to `featureStart[f + 1]`. */
  featureStart: Int32Array;
  /**
   * Path p has the vertices from `pathStart[p]` up to `pathStart[p + 1]`. It is a line, a set of points, or a
   * ring that repeats its first vertex. A ring may be wound either way, and may cross itself.
   */
  pathStart: Int32Array;
  /**
   * By path: which polygon of its feature a ring belongs to, as 2n for a shell of polygon n and 2n + 1 for a
   * hole. World copies can give a polygon several shells.
   */
  pathPart: Int32Array;
  xy: Float64Array;
  /** West, south, east and north, in degrees. */
  bounds: [number, number, number, number];
  notices: Notices;
  /** The coordinate systems that the inputs were converted from. */
  systems: Crs[];
}
