import { PbfReader } from 'pbf';
import { MvtEncoder } from '../encode/mvt.ts';
import { CLOSE_PATH, FEATURE, LAYER, MOVE_TO, TILE_LAYER } from '../encode/mvt-fields.ts';
import { BytesTable } from '../geometry/bytes-table.ts';
import { FloatList, IntList } from '../geometry/lists.ts';
import type { Layer } from '../project/attributes.ts';
import { TilePaths } from '../tile/tile-paths.ts';
import type { PartRun } from './tile-parts.ts';

/** Gives back the text that was written, which the usual decoder does not if it begins with a byte-order mark. */
const utf8 = new TextDecoder('utf-8', { ignoreBOM: true });

/** One layer of one part. Its keys and values are given by their numbers in the merged tile. */
interface PartLayer {
  layer: number;
  reader: PbfReader;
  keys: number[];
  values: IntList;
}

/** One tile from its parts, with the bytes that it has when the source is in one piece: it is decoded and encoded again. */
export function mergeTiles(parts: PartRun[], layers: Layer[], extent: number): Uint8Array {
  const merger = new Merger(layers);
  for (const part of parts) merger.survey(part);
  return merger.encode(extent);
}

class Merger {
  private readonly layers: Layer[];
  private readonly keys = new Map<string, number>();
  private readonly values = new BytesTable();
  private readonly partLayers: PartLayer[] = [];
  // By feature, as surveyed: its number in the source, and its layer of a part and place there.
  private readonly numbers = new FloatList();
  private readonly places = new IntList();
  // By feature, as merged.
  private readonly featureType = new IntList();
  private readonly ids = new FloatList();
  private readonly tags = new IntList();
  private readonly paths = new TilePaths();

  constructor(layers: Layer[]) {
    this.layers = layers;
  }

  /** Reads a part's keys and values, and notes where its features are. */
  survey({ bytes, numbers }: PartRun): void {
    const reader = new PbfReader(bytes);
    this.numbers.append(numbers);
    reader.readFields((field) => {
      if (field !== TILE_LAYER) return;
      const layer: PartLayer = { layer: 0, reader, keys: [], values: new IntList() };
      reader.readMessage(this.surveyField, layer);
      this.partLayers.push(layer);
    }, undefined);
  }

  private readonly surveyField = (field: number, layer: PartLayer, reader: PbfReader): void => {
    if (field === LAYER.feature) this.places.pushPair(this.partLayers.length, reader.pos);
    else if (field === LAYER.name) {
      const name = utf8.decode(reader.readBytes());
      layer.layer = this.layers.findIndex((known) => utf8.decode(new TextEncoder().encode(known.name)) === name);
    } else if (field === LAYER.key) {
      const key = utf8.decode(reader.readBytes());
      if (!this.keys.has(key)) this.keys.set(key, this.keys.size);
      layer.keys.push(this.keys.get(key) as number);
    } else if (field === LAYER.value) {
      const end = reader.readVarint() + reader.pos;
      layer.values.push(this.values.number(reader.buf, reader.pos, end));
      reader.pos = end;
    }
  };

  encode(extent: number): Uint8Array {
    const { numbers, places, paths } = this;
    const features = new IntList();
    const featureStart = new IntList();
    const featureLayer = new Int32Array(numbers.length);
    const tagStart = new Int32Array(numbers.length + 1);
    featureStart.push(0);
    const order = featureLayer.map((_, n) => n).sort((a, b) => numbers.data[a] - numbers.data[b] || a - b);
    order.forEach((surveyed, feature) => {
      const layer = this.partLayers[places.data[2 * surveyed]];
      layer.reader.pos = places.data[2 * surveyed + 1];
      this.ids.push(Number.NaN);
      layer.reader.readMessage(this.readField, layer);
      featureLayer[feature] = layer.layer;
      tagStart[feature + 1] = this.tags.length;
      features.push(feature);
      featureStart.push(paths.count);
    });
    const attributes = {
      ids: this.ids.view(),
      idIsProperty: new Int32Array(0),
      tagStart,
      tags: this.tags.view(),
      keys: [...this.keys.keys()],
      valueStart: this.values.starts.view(),
      valueBytes: this.values.view(),
    };
    const encodable = { layers: this.layers, featureLayer, featureType: this.featureType.view(), attributes };
    return new MvtEncoder(encodable, extent).encode({ features, featureStart, paths, tooManyHoles: 0 });
  }

  private readonly readField = (field: number, { keys, values }: PartLayer, reader: PbfReader): void => {
    if (field === FEATURE.type) this.featureType.push(reader.readVarint());
    else if (field === FEATURE.id) this.ids.data[this.ids.length - 1] = reader.readVarint();
    else if (field === FEATURE.geometry) readPaths(reader, this.paths);
    else {
      const end = reader.readVarint() + reader.pos;
      while (reader.pos < end) this.tags.pushPair(keys[reader.readVarint()], values.data[reader.readVarint()]);
    }
  };
}

function readPaths(reader: PbfReader, paths: TilePaths): void {
  const end = reader.readVarint() + reader.pos;
  for (let x = 0, y = 0; reader.pos < end; ) {
    const command = reader.readVarint();
    if ((command & 7) === MOVE_TO) paths.endPath(1);
    for (let count = command >> 3; count > 0 && (command & 7) !== CLOSE_PATH; count--) {
      x += reader.readSVarint();
      y += reader.readSVarint();
      paths.xy.pushPair(x, y);
    }
  }
  paths.endPath(1);
}
