import { VectorTile, type VectorTileFeature } from '@mapbox/vector-tile';
import type { Feature, Geometry, Position } from 'geojson';
import { PbfReader } from 'pbf';
import { POINT, POLYGON } from '../../source/source.ts';

/** A feature with its layer named as tippecanoe does it, so that `build` reads it back into that layer. */
export type LayerFeature = Feature & { tippecanoe: { layer: string } };

/** The features of an MVT tile, buffer included, in longitude and latitude and wound as RFC 7946 asks. */
export function featuresOfTile(mvt: Uint8Array, zoom: number, x: number, y: number): LayerFeature[] {
  const reader = new PbfReader(mvt);
  const { layers } = new VectorTile(reader);
  if (reader.pos > mvt.length) throw new Error('it is cut short');
  return Object.values(layers).flatMap((layer) => {
    // Enough for a tenth of a grid step at latitude 85.
    const decimals = Math.ceil(Math.log10((2 ** zoom * layer.extent) / 3));
    const features = Array.from({ length: layer.length }, (_, i) => layer.feature(i));
    return features.filter(isDrawn).map((feature): LayerFeature => {
      const { id, properties, geometry } = feature.toGeoJSON(x, y, zoom);
      tidy(geometry, decimals);
      return { type: 'Feature', id, tippecanoe: { layer: layer.name }, properties, geometry };
    });
  });
}

/** MVT lets a decoder pass over a feature of unknown type. One without geometry has nothing to draw either. */
function isDrawn(feature: VectorTileFeature): boolean {
  if (feature.type < POINT || feature.type > POLYGON) return false;
  try {
    return Number.isFinite(feature.bbox()[0]);
  } catch (error) {
    if ((error as Error).message === 'feature has no geometry') return false;
    throw error;
  }
}

function tidy(geometry: Geometry, decimals: number): void {
  if (geometry.type === 'GeometryCollection') return;
  const { type, coordinates } = geometry;
  const rings = type === 'Polygon' ? coordinates : type === 'MultiPolygon' ? coordinates.flat() : [];
  for (const ring of rings) ring.reverse();
  round(coordinates, decimals);
}

function round(coordinates: unknown[], decimals: number): void {
  for (const [i, item] of coordinates.entries()) {
    if (typeof item === 'number') coordinates[i] = Number(item.toFixed(Math.max(0, decimals)));
    else round(item as Position, decimals);
  }
}
