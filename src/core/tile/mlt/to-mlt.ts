import { VectorTile, type VectorTileFeature, type VectorTileLayer } from '@mapbox/vector-tile';
import { type EncodeOptions, encodeTile, type FeatureGeometry, type FeatureInput, type Position } from '@maplibre/mlt';
import { PbfReader } from 'pbf';
import { LINE, POINT } from '../../source/source.ts';
import { repack } from './repack.ts';
import { concat } from './streams.ts';

/** A dictionary costs an index for each feature, so it pays only where values repeat. */
const MOST_DISTINCT_SHARE = 0.5;

/** Converts a tile of ours from MVT to a MapLibre Tile with the same layers, features, vertices and values. */
export function toMlt(mvt: Uint8Array): Uint8Array {
  // A tile is its layers, one after the other. Each is encoded by itself, to have columns of its own.
  return concat(
    Object.values(new VectorTile(new PbfReader(mvt)).layers)
      .map(encodeLayer)
      .map(repack),
  );
}

function encodeLayer(layer: VectorTileLayer): Uint8Array {
  const features = Array.from({ length: layer.length }, (_, i): FeatureInput => {
    const feature = layer.feature(i);
    return { id: feature.id, properties: feature.properties, geometry: geometryOf(feature) };
  });
  return encodeTile([{ name: layer.name, extent: layer.extent, features }], columnsFor(features));
}

function columnsFor(features: FeatureInput[]): EncodeOptions {
  const columns = new Map<string, unknown[]>();
  for (const { properties } of features) {
    for (const name in properties) {
      if (!columns.has(name)) columns.set(name, []);
      columns.get(name)?.push(properties[name]);
    }
  }
  // With no prototype, for the sake of a property called "constructor".
  const [propertyTypes, stringEncodings] = [Object.create(null), Object.create(null)];
  for (const [name, values] of columns) {
    // Only a nested column holds several types. As text, 5 would be "5" in one tile and still 5 in the next.
    if (values.some((value) => typeof value !== typeof values[0])) propertyTypes[name] = 'map';
    else if (typeof values[0] === 'string' && new Set(values).size <= MOST_DISTINCT_SHARE * values.length) {
      stringEncodings[name] = 'dictionary';
    }
  }
  return { propertyTypes, stringEncodings };
}

function geometryOf(feature: VectorTileFeature): FeatureGeometry {
  const paths = feature.loadGeometry().map((path) => path.map(({ x, y }): Position => [x, y]));
  if (feature.type === POINT) return oneOrMany('Point', paths.flat());
  return feature.type === LINE ? oneOrMany('LineString', paths) : oneOrMany('Polygon', polygonsOf(paths));
}

function oneOrMany(type: 'Point' | 'LineString' | 'Polygon', parts: unknown[]): FeatureGeometry {
  const geometry = parts.length === 1 ? { type, coordinates: parts[0] } : { type: `Multi${type}`, coordinates: parts };
  return geometry as FeatureGeometry;
}

/** In MVT an outer ring has positive area, and is followed by its holes. */
function polygonsOf(rings: Position[][]): Position[][][] {
  const polygons: Position[][][] = [];
  for (const ring of rings) {
    if (polygons.length === 0 || doubleAreaOf(ring) > 0) polygons.push([ring]);
    else polygons[polygons.length - 1].push(ring);
  }
  return polygons;
}

function doubleAreaOf(ring: Position[]): number {
  let sum = 0;
  for (let i = 1; i < ring.length; i++) sum += ring[i - 1][0] * ring[i][1] - ring[i][0] * ring[i - 1][1];
  return sum;
}
