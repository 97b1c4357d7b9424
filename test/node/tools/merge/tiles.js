// Tilesets as another tiler might write them, and a reader of them that shares no code with `merge`.
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { VectorTile } from '@mapbox/vector-tile';
import { PbfReader, PbfWriter } from 'pbf';
import { mvtReader } from '../../../../src/node/archive/read/mvt-reader.ts';
import { openTileset } from '../../../../src/node/archive/read/open-tileset.ts';
import { merge } from '../../../../src/node/tools/merge.ts';
import { scratch } from '../../../support/scratch.js';
import { path } from '../../../support/shapes.js';

/** Geometry is text such as "0 0, 10 0, 10 10", with a "|" between paths. */
const featureOf =
  (type) =>
  (geometry, properties = {}, id = undefined) => ({ type, geometry, properties, id });
export const [dot, stroke, area] = [1, 2, 3].map(featureOf);

export const layer = (name, features, more = {}) => ({ name, features, extent: 4096, version: 2, ...more });

export function varint(value) {
  const bytes = [];
  let rest = BigInt.asUintN(64, BigInt(value));
  for (; rest > 127n; rest >>= 7n) bytes.push(Number(rest & 127n) | 128);
  return [...bytes, Number(rest)];
}

const message = (field, bytes) => [(field << 3) | 2, ...varint(bytes.length), ...bytes];
const text = (field, string) => message(field, Buffer.from(string));

/** An array is the bytes of a value. */
function valueBytes(value) {
  if (Array.isArray(value)) return value;
  if (typeof value === 'string') return text(1, value);
  if (typeof value === 'boolean') return [7 << 3, Number(value)];
  if (typeof value === 'bigint' || Number.isInteger(value)) return [(value < 0 ? 4 : 5) << 3, ...varint(value)];
  const writer = new PbfWriter();
  writer.writeDoubleField(3, value);
  return [...writer.finish()];
}

function geometryBytes({ type, geometry }) {
  if (Array.isArray(geometry)) return geometry;
  let pen = [0, 0];
  const to = (vertex) => {
    const steps = vertex.map((at, axis) => at - pen[axis]);
    pen = vertex;
    return steps.map((step) => (step << 1) ^ (step >> 31));
  };
  const words = geometry.split('|').flatMap((part) => {
    const vertices = path(part);
    if (type === 1) return [(vertices.length << 3) | 1, ...vertices.flatMap(to)];
    return [
      9,
      ...to(vertices[0]),
      ((vertices.length - 1) << 3) | 2,
      ...vertices.slice(1).flatMap(to),
      ...(type === 3 ? [15] : []),
    ];
  });
  return words.flatMap(varint);
}

export function mvt(...layers) {
  const layerBytes = ({ name, features, extent, version }) => {
    const [keys, values] = [[...new Set(features.flatMap(({ properties }) => Object.keys(properties)))], []];
    const featureBytes = (feature) => [
      ...(feature.id === undefined ? [] : [8, ...varint(feature.id)]),
      ...message(
        2,
        Object.entries(feature.properties)
          .flatMap(([key, value]) => [keys.indexOf(key), values.push(value) - 1])
          .flatMap(varint),
      ),
      ...[3 << 3, feature.type, ...message(4, geometryBytes(feature))],
    ];
    return [
      ...[15 << 3, version, ...text(1, name), 5 << 3, ...varint(extent)],
      ...features.flatMap((feature) => message(2, featureBytes(feature))),
      ...keys.flatMap((key) => text(3, key)),
      ...values.flatMap((value) => message(4, valueBytes(value))),
    ];
  };
  return Buffer.from(layers.flatMap((one) => message(3, layerBytes(one))));
}

/** A folder of tiles, given by "z/x/y" as a layer, some layers, or bytes. */
export function tileset(tiles, metadata) {
  const folder = scratch().path('tiles');
  for (const [address, content] of Object.entries(tiles)) {
    mkdirSync(dirname(`${folder}/${address}`), { recursive: true });
    writeFileSync(`${folder}/${address}.pbf`, content instanceof Uint8Array ? content : mvt(...[content].flat()));
  }
  if (metadata) writeFileSync(`${folder}/metadata.json`, JSON.stringify(metadata));
  return folder;
}

/** `tiles` is by "z/x/y" and then by layer, with features as `dot`, `stroke` and `area` give them. */
export async function read(file) {
  const opened = await openTileset(file);
  const toMvt = await mvtReader(opened, file);
  const [tiles, stored, extents] = [{}, {}, {}];
  for (let zoom = opened.minZoom; zoom <= opened.maxZoom; zoom++) {
    for await (const tile of opened.tiles(zoom)) {
      const address = `${zoom}/${tile.x}/${tile.y}`;
      const layers = Object.values(new VectorTile(new PbfReader(toMvt(zoom, tile))).layers);
      tiles[address] = Object.fromEntries(
        layers.map((one) => [one.name, Array.from({ length: one.length }, (_, n) => plain(one.feature(n)))]),
      );
      extents[address] = layers.map(({ extent }) => extent);
      stored[address] = Buffer.from(tile.bytes);
    }
  }
  await opened.close();
  return { tiles, stored, extents, metadata: opened.metadata, format: opened.format };
}

function plain(feature) {
  const { type, id, properties } = feature;
  const paths = type === 1 ? [feature.loadGeometry().flat()] : feature.loadGeometry();
  const texts = paths.map((vertices) =>
    (type === 3 ? vertices.slice(0, -1) : vertices).map(({ x, y }) => `${x} ${y}`).join(', '),
  );
  return { type, geometry: texts.join(' | '), properties: { ...properties }, id };
}

/** Merges, and reads the output. */
export async function merged(tilesets, { output = 'out.pmtiles', ...options } = {}) {
  const file = scratch().path(output);
  const summary = await merge({ tilesets: [tilesets].flat(), output: file, ...options });
  return { file, summary, warnings: summary.warnings, ...(await read(file)) };
}
