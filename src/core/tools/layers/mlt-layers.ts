// MapLibre Tiles with their 64-bit ids and values. The converters of a build round those, as a map does.

import { decodeTile, encodeTile, type FeatureGeometry, type FeatureTable, type Position } from '@maplibre/mlt';
import { LINE, POINT, POLYGON } from '../../source/source.ts';
import { repack } from '../../tile/mlt/repack.ts';
import { concat } from '../../tile/mlt/streams.ts';
import { toMlt } from '../../tile/mlt/to-mlt.ts';
import { LayerBuilder, storable } from './layer-builder.ts';
import { writeLayers } from './mvt-layers.ts';
import { type Path, pathsOf, twiceAreaOf, withOuterRingsPositive } from './paths.ts';
import type { LayerFeature, TileLayer } from './tile-layer.ts';
import { narrowed, propertyReader, valueReader } from './values.ts';

/** Throws what the decoder throws. */
export function readMltLayers(mlt: Uint8Array): TileLayer[] {
  // The decoder takes the bytes for the whole of their buffer.
  return decodeTile(new Uint8Array(mlt), undefined, false).map(layerOf);
}

function layerOf(table: FeatureTable): TileLayer {
  const builder = new LayerBuilder();
  for (const { id, geometry, properties } of table.getFeatures()) {
    // MLT counts point, line and polygon from 0, and then their Multi types. A decoded ring repeats its first vertex.
    const type = (geometry.type % 3) + 1;
    const lists = type === POINT ? geometry.coordinates.flat().map((point) => [point]) : geometry.coordinates;
    const paths = lists.map((list) => {
      const path: Path = [];
      for (let n = 0; n < list.length - (type === POLYGON ? 1 : 0); n++) path.push(list[n].x, list[n].y);
      return path;
    });
    const tags: number[] = [];
    for (const key of Object.keys(properties)) {
      const value = storable(properties[key]);
      if (value !== undefined) tags.push(builder.keyNumber(key), builder.valueNumber(value));
    }
    const exactId = typeof id === 'bigint' ? narrowed(BigInt.asUintN(64, id)) : id;
    builder.addPaths(exactId, type, paths, tags);
  }
  return builder.finish({ name: table.name, version: 2, extent: table.extent });
}

/** Throws if a feature has no geometry, or one of no known type, which MLT cannot hold. */
export function writeMltLayers(layers: TileLayer[]): Uint8Array {
  return concat(layers.map((layer) => (isLikeOurs(layer) ? toMlt(writeLayers([layer])) : encodeExactly(layer))));
}

function isLikeOurs(layer: TileLayer): boolean {
  const valueAt = valueReader(layer);
  const isPlain = ({ id, type, geometry }: LayerFeature): boolean =>
    typeof id !== 'bigint' && type >= POINT && type <= POLYGON && geometry.length > 0;
  const isPlainValue = (n: number): boolean => !['bigint', 'undefined'].includes(typeof valueAt(n));
  return layer.version >= 2 && layer.features.every(isPlain) && layer.values.every((_, n) => isPlainValue(n));
}

function encodeExactly(layer: TileLayer): Uint8Array {
  const propertiesOf = propertyReader(layer);
  const features = layer.features.map((feature) => ({
    id: feature.id,
    properties: propertiesOf(feature),
    geometry: nestedGeometryOf(feature, layer.name),
  }));
  const propertyTypes = Object.create(null);
  for (const key of layer.keys) {
    const values = features.map(({ properties }) => properties[key]).filter((value) => value !== undefined);
    if (values.every((value) => typeof value === typeof values[0])) continue;
    const areWhole = values.every((value) => typeof value === 'bigint' || Number.isSafeInteger(value));
    propertyTypes[key] = areWhole ? (values.some((value) => (value as number) < 0) ? 'int64' : 'uint64') : 'map';
  }
  return repack(encodeTile([{ name: layer.name, extent: layer.extent, features }], { propertyTypes }));
}

function nestedGeometryOf(feature: LayerFeature, layer: string): FeatureGeometry {
  const paths = pathsOf(feature);
  const positionsOf = (path: Path): Position[] =>
    Array.from({ length: path.length / 2 }, (_, n) => [path[2 * n], path[2 * n + 1]]);
  if (paths.length === 0 || feature.type < POINT || feature.type > POLYGON) {
    throw new Error(`a feature of layer "${layer}" is no point, line or polygon`);
  }
  if (feature.type === POINT) return { type: 'MultiPoint', coordinates: paths.flatMap(positionsOf) };
  if (feature.type === LINE) return { type: 'MultiLineString', coordinates: paths.map(positionsOf) };
  const polygons: Position[][][] = [];
  for (const ring of withOuterRingsPositive(paths)) {
    if (polygons.length === 0 || twiceAreaOf(ring) > 0) polygons.push([]);
    polygons[polygons.length - 1].push(positionsOf([...ring, ring[0], ring[1]]));
  }
  return { type: 'MultiPolygon', coordinates: polygons };
}
