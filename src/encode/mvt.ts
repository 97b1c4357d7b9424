import { PbfWriter } from 'pbf';
import type { Topology } from '../arcs/topology.ts';
import { IntList } from '../geometry/lists.ts';
import { POINT, POLYGON } from '../project/source.ts';
import type { TileDrawing } from '../tile/tile-paths.ts';
import { CLOSE_PATH, command, FEATURE, LAYER, LINE_TO, MOVE_TO, TILE_LAYER } from './mvt-fields.ts';

export type Encodable = Pick<Topology, 'layers' | 'featureLayer' | 'featureType' | 'attributes'>;

/** Renumbers the keys or values that one layer of one tile uses from 0. */
class Dictionary {
  readonly used = new IntList();
  /** An entry's number plus one, or 0 if it is not in use. */
  private readonly numbers: Int32Array;

  constructor(size: number) {
    this.numbers = new Int32Array(size);
  }

  number(entry: number): number {
    if (this.numbers[entry] === 0) {
      this.used.push(entry);
      this.numbers[entry] = this.used.length;
    }
    return this.numbers[entry] - 1;
  }

  clear(): void {
    for (let n = 0; n < this.used.length; n++) this.numbers[this.used.data[n]] = 0;
    this.used.length = 0;
  }
}

export class MvtEncoder {
  private readonly topology: Encodable;
  private readonly extent: number;
  private readonly writer = new PbfWriter();
  private readonly keys: Dictionary;
  private readonly values: Dictionary;
  private drawing!: TileDrawing;

  constructor(topology: Encodable, extent: number) {
    this.topology = topology;
    this.extent = extent;
    this.keys = new Dictionary(topology.attributes.keys.length);
    this.values = new Dictionary(topology.attributes.valueStart.length);
  }

  encode(drawing: TileDrawing): Uint8Array {
    const { writer, topology } = this;
    const members: number[][] = [];
    for (let n = 0; n < drawing.features.length; n++) {
      const layer = topology.featureLayer[drawing.features.data[n]];
      members[layer] ??= [];
      members[layer].push(n);
    }
    this.drawing = drawing;
    writer.pos = 0;
    for (const layer of members) if (layer) writer.writeMessage(TILE_LAYER, this.writeLayer, layer);
    return writer.buf.slice(0, writer.pos);
  }

  private readonly writeLayer = (members: number[], writer: PbfWriter): void => {
    const { layers, featureLayer, attributes } = this.topology;
    const { keys, values } = this;
    writer.writeVarintField(LAYER.version, 2);
    writer.writeStringField(LAYER.name, layers[featureLayer[this.drawing.features.data[members[0]]]].name);
    writer.writeVarintField(LAYER.extent, this.extent);
    this.numberValuesByKey(members);
    for (const n of members) writer.writeMessage(LAYER.feature, this.writeFeature, n);
    for (const key of keys.used.view()) writer.writeStringField(LAYER.key, attributes.keys[key]);
    for (let n = 0; n < values.used.length; n++) writer.writeMessage(LAYER.value, this.writeValue, values.used.data[n]);
    keys.clear();
    values.clear();
  };

  /** Values of one property look alike, and compress better side by side. */
  private numberValuesByKey(members: number[]): void {
    const { tagStart, tags } = this.topology.attributes;
    const valuesByKey: number[][] = [];
    for (const n of members) {
      const feature = this.drawing.features.data[n];
      for (let t = tagStart[feature]; t < tagStart[feature + 1]; t += 2) {
        const key = this.keys.number(tags[t]);
        if (key === valuesByKey.length) valuesByKey.push([]);
        valuesByKey[key].push(tags[t + 1]);
      }
    }
    for (const values of valuesByKey) for (const value of values) this.values.number(value);
  }

  private readonly writeValue = (value: number, writer: PbfWriter): void => {
    const { valueStart, valueBytes } = this.topology.attributes;
    writer.realloc(valueStart[value + 1] - valueStart[value]);
    for (let i = valueStart[value]; i < valueStart[value + 1]; i++) writer.buf[writer.pos++] = valueBytes[i];
  };

  private readonly writeFeature = (n: number, writer: PbfWriter): void => {
    const { ids, tagStart } = this.topology.attributes;
    const feature = this.drawing.features.data[n];
    // GDAL passes over a geometry whose type it has not met yet.
    writer.writeVarintField(FEATURE.type, this.topology.featureType[feature]);
    writer.writeMessage(FEATURE.geometry, this.writeGeometry, n);
    if (tagStart[feature + 1] > tagStart[feature]) writer.writeMessage(FEATURE.tags, this.writeTags, feature);
    if (!Number.isNaN(ids[feature])) writer.writeVarintField(FEATURE.id, ids[feature]);
  };

  private readonly writeTags = (feature: number, writer: PbfWriter): void => {
    const { tagStart, tags } = this.topology.attributes;
    for (let t = tagStart[feature]; t < tagStart[feature + 1]; t += 2) {
      writer.writeVarint(this.keys.number(tags[t]));
      writer.writeVarint(this.values.number(tags[t + 1]));
    }
  };

  private readonly writeGeometry = (n: number, writer: PbfWriter): void => {
    const { features, featureStart, paths } = this.drawing;
    const type = this.topology.featureType[features.data[n]];
    const xy = paths.xy.data;
    let x = 0;
    let y = 0;
    for (let path = featureStart.data[n]; path < featureStart.data[n + 1]; path++) {
      const start = paths.starts.data[path];
      const end = paths.starts.data[path + 1];
      const vertices = (end - start) / 2;
      writer.writeVarint(command(MOVE_TO, type === POINT ? vertices : 1));
      for (let i = start; i < end; i += 2) {
        if (i === start + 2 && type !== POINT) writer.writeVarint(command(LINE_TO, vertices - 1));
        writer.writeSVarint(xy[i] - x);
        writer.writeSVarint(xy[i + 1] - y);
        x = xy[i];
        y = xy[i + 1];
      }
      if (type === POLYGON) writer.writeVarint(command(CLOSE_PATH, 1));
    }
  };
}
