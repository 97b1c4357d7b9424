import { decodeTile, type Feature, type FeatureTable } from '@maplibre/mlt';
import { PbfWriter } from 'pbf';
import { AttributesBuilder } from '../../source/attributes.ts';
import { POINT, POLYGON } from '../../source/source.ts';
import { CLOSE_PATH, command, FEATURE, LAYER, LINE_TO, MOVE_TO, TILE_LAYER } from '../mvt/mvt-fields.ts';

/** Converts any tiler's MapLibre Tile to MVT, as MapLibre would read it. Throws what the decoder throws. */
export function fromMlt(mlt: Uint8Array): Uint8Array {
  const writer = new PbfWriter();
  // The decoder takes the bytes for the whole of their buffer.
  for (const table of decodeTile(new Uint8Array(mlt))) writer.writeMessage(TILE_LAYER, writeLayer, table);
  return writer.finish();
}

function writeLayer(table: FeatureTable, writer: PbfWriter): void {
  const features = table.getFeatures();
  const attributes = new AttributesBuilder();
  const layer = { name: table.name, fields: Object.create(null), minZoom: 0, maxZoom: 0 };
  for (const { properties } of features) attributes.add(undefined, properties, layer);
  const { tagStart, tags, keys, valueStart, valueBytes } = attributes.finish();

  writer.writeVarintField(LAYER.version, 2);
  writer.writeStringField(LAYER.name, table.name);
  writer.writeVarintField(LAYER.extent, table.extent);
  for (const [f, feature] of features.entries()) {
    const ownTags = Array.from(tags.subarray(tagStart[f], tagStart[f + 1]));
    writer.writeMessage(LAYER.feature, writeFeature, { ...feature, tags: ownTags });
  }
  for (const key of keys) writer.writeStringField(LAYER.key, key);
  for (let v = 0; v + 1 < valueStart.length; v++) {
    writer.writeBytesField(LAYER.value, valueBytes.subarray(valueStart[v], valueStart[v + 1]));
  }
}

function writeFeature({ id, tags, geometry }: Feature & { tags: number[] }, writer: PbfWriter): void {
  // MLT counts point, line and polygon from 0, and then their Multi types.
  const type = (geometry.type % 3) + 1;
  if (id !== undefined) writer.writeVarintField(FEATURE.id, Number(id));
  writer.writePackedVarint(FEATURE.tags, tags);
  writer.writeVarintField(FEATURE.type, type);
  writer.writeMessage(FEATURE.geometry, writeGeometry, { type, paths: geometry.coordinates });
}

function writeGeometry(shape: { type: number; paths: Feature['geometry']['coordinates'] }, writer: PbfWriter): void {
  const { type, paths } = shape;
  let pen = { x: 0, y: 0 };
  for (const path of type === POINT ? [paths.flat()] : paths) {
    // A decoded ring repeats its first vertex.
    const vertices = type === POLYGON ? path.slice(0, -1) : path;
    for (const [i, vertex] of vertices.entries()) {
      if (i === 0) writer.writeVarint(command(MOVE_TO, type === POINT ? vertices.length : 1));
      if (i === 1 && type !== POINT) writer.writeVarint(command(LINE_TO, vertices.length - 1));
      writer.writeSVarint(vertex.x - pen.x);
      writer.writeSVarint(vertex.y - pen.y);
      pen = vertex;
    }
    if (type === POLYGON) writer.writeVarint(command(CLOSE_PATH, 1));
  }
}
