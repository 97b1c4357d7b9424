import { emptyBoxes, widen } from '../../base/boxes.ts';
import { type FieldType, type Layer, noteField } from '../../source/attributes.ts';
import { WORLD } from '../../source/mercator.ts';
import { POINT, POLYGON } from '../../source/source.ts';
import { type Box, Pen } from '../layers/paths.ts';
import type { TileLayer } from '../layers/tile-layer.ts';
import { typeOfValue } from '../layers/values.ts';
import type { FigureSurvey } from './figure-survey.ts';
import { Sightings } from './sightings.ts';

const FIELD_TYPES: Record<string, FieldType> = { string: 'String', number: 'Number', boolean: 'Boolean' };
/** In steps: how far rounding and simplifying at a shallower zoom may seem to move a layer's edge. */
const COARSE_SLACK = 16;
const FAR = 2 ** 30 - 1;

/** Where some tiles with the same content are: the first of them, and the columns and rows of all. */
export interface TilePlace {
  zoom: number;
  x: number;
  y: number;
  count: number;
  span: Box;
}

type Mark = (x: number, y: number) => void;

/** The box round a geometry, and its last vertex. */
class GeometryBox {
  minX = 0;
  minY = 0;
  maxX = 0;
  maxY = 0;
  lastX = 0;
  lastY = 0;

  measure(geometry: Uint8Array): void {
    const pen = new Pen(geometry);
    this.minX = this.minY = FAR;
    this.maxX = this.maxY = -FAR;
    while (pen.advance()) {
      if (pen.x < this.minX) this.minX = pen.x;
      if (pen.x > this.maxX) this.maxX = pen.x;
      if (pen.y < this.minY) this.minY = pen.y;
      if (pen.y > this.maxY) this.maxY = pen.y;
    }
    this.lastX = pen.x;
    this.lastY = pen.y;
  }
}

/** Learns from the tiles that are written what the metadata must say of one layer. */
export class LayerSurvey {
  readonly layer: Layer;
  readonly figures: FigureSurvey | undefined;
  /** The parts of the map, on the lattice, that are asked for. */
  private readonly wanted: Box[] | undefined;
  /** By zoom: where the layer has something, and the size of a step, on the lattice. */
  private readonly reaches: { box: Float64Array; step: number }[] = [];
  private readonly measured = new GeometryBox();
  private sightings = new Sightings();

  constructor(name: string, zoom: number, figures: FigureSurvey | undefined, wanted: Box[] | undefined) {
    this.layer = { name, fields: Object.create(null), minZoom: zoom, maxZoom: zoom };
    this.figures = figures;
    this.wanted = wanted;
  }

  /** Zooms come in order. `mark` hears of a place on each feature that is in the wanted parts. */
  add(layer: TileLayer, place: TilePlace, mark: Mark): void {
    const { zoom, count } = place;
    if (zoom > this.layer.maxZoom) this.endZoom();
    this.layer.maxZoom = zoom;
    this.noteFields(layer);
    const { extent } = layer;
    this.reaches[zoom] ??= { box: emptyBoxes(1), step: WORLD / 2 ** zoom / extent };
    const addFigures = this.figures?.adderFor(layer);
    const isNew = this.figures && this.sightings.testFor(layer);
    const { measured } = this;
    for (const feature of layer.features) {
      measured.measure(feature.geometry);
      const { minX, minY, maxX, maxY } = measured;
      if (minX > extent || minY > extent || maxX < 0 || maxY < 0) continue;
      const isWanted = this.reachTo(place, extent, mark);
      if (!isNew || !addFigures || feature.type < POINT || feature.type > POLYGON) continue;
      const isWhole = minX > 0 && minY > 0 && maxX < extent && maxY < extent;
      for (let copies = isWhole ? count : Number(isNew(feature)); copies > 0; copies--) addFigures(feature, isWanted);
    }
  }

  /** Takes in the feature that was measured last, if it is in the wanted parts, and tells whether it is. */
  private reachTo({ zoom, x, y, span }: TilePlace, extent: number, mark: Mark): boolean {
    const { measured } = this;
    const side = WORLD / (1 << zoom);
    const west = (span[0] + shareOf(measured.minX, extent)) * side;
    const north = (span[1] + shareOf(measured.minY, extent)) * side;
    const east = (span[2] + shareOf(measured.maxX, extent)) * side;
    const south = (span[3] + shareOf(measured.maxY, extent)) * side;
    if (!this.meetsWanted(west, north, east, south)) return false;
    widen(this.reaches[zoom].box, 0, west, north);
    widen(this.reaches[zoom].box, 0, east, south);
    const markX = (x + shareOf(measured.lastX, extent)) * side;
    const markY = (y + shareOf(measured.lastY, extent)) * side;
    if (this.meetsWanted(markX, markY, markX, markY)) mark(markX, markY);
    return true;
  }

  endZoom(): void {
    this.figures?.endZoom(this.layer.maxZoom);
    this.sightings = new Sightings();
  }

  /** On the lattice. The deepest zoom knows best, and a shallower one adds only what that plainly lacks. */
  get box(): Float64Array {
    const whole = emptyBoxes(1);
    for (const { box, step } of this.reaches.filter(Boolean).reverse()) {
      const slack = COARSE_SLACK * step;
      for (const side of [0, 1]) {
        if (box[side] < whole[side] - slack) whole[side] = box[side] - step;
        if (box[side + 2] > whole[side + 2] + slack) whole[side + 2] = box[side + 2] + step;
      }
    }
    return whole;
  }

  private meetsWanted(west: number, north: number, east: number, south: number): boolean {
    return this.wanted?.some((box) => west <= box[2] && north <= box[3] && east >= box[0] && south >= box[1]) ?? true;
  }

  private noteFields({ keys, values, features }: TileLayer): void {
    const noted: (string | undefined)[] = new Array(keys.length);
    for (const { tags } of features) {
      for (let t = 0; t < tags.length; t += 2) {
        const type = typeOfValue(values[tags[t + 1]]);
        if (type === undefined || type === noted[tags[t]]) continue;
        noted[tags[t]] = type;
        noteField(this.layer, keys[tags[t]], FIELD_TYPES[type]);
      }
    }
  }
}

/** How far across its tile a coordinate is, with the buffer left out. */
function shareOf(steps: number, extent: number): number {
  return Math.max(0, Math.min(1, steps / extent));
}
