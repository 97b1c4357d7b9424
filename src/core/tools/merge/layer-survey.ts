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

/** Learns from the tiles that are written what the metadata must say of one layer. */
export class LayerSurvey {
  readonly layer: Layer;
  readonly figures: FigureSurvey | undefined;
  /** The parts of the map, on the lattice, that are asked for. */
  private readonly wanted: Box[] | undefined;
  /** By zoom: where the layer has something, and the size of a step, on the lattice. */
  private readonly reaches: { box: Float64Array; step: number }[] = [];
  private sightings = new Sightings();

  constructor(name: string, zoom: number, figures: FigureSurvey | undefined, wanted: Box[] | undefined) {
    this.layer = { name, fields: Object.create(null), minZoom: zoom, maxZoom: zoom };
    this.figures = figures;
    this.wanted = wanted;
  }

  /** Zooms come in order. `mark` hears of a place on each feature that is in the wanted parts. */
  add(layer: TileLayer, { zoom, x, y, count, span }: TilePlace, mark: (x: number, y: number) => void): void {
    if (zoom > this.layer.maxZoom) this.endZoom();
    this.layer.maxZoom = zoom;
    this.noteFields(layer);
    const { figures } = this;
    const { extent } = layer;
    const step = WORLD / 2 ** zoom / extent;
    const toLattice = (tile: number, steps: number): number =>
      (tile * extent + Math.max(0, Math.min(extent, steps))) * step;
    this.reaches[zoom] ??= { box: emptyBoxes(1), step };
    const reach = this.reaches[zoom].box;
    const [isNew, addFigures] = figures ? [this.sightings.testFor(layer), figures.adderFor(layer)] : [];

    for (const feature of layer.features) {
      const pen = new Pen(feature.geometry);
      let [minX, minY, maxX, maxY] = [FAR, FAR, -FAR, -FAR];
      while (pen.advance()) {
        if (pen.x < minX) minX = pen.x;
        if (pen.x > maxX) maxX = pen.x;
        if (pen.y < minY) minY = pen.y;
        if (pen.y > maxY) maxY = pen.y;
      }
      if (minX > extent || minY > extent || maxX < 0 || maxY < 0) continue;
      const [west, north] = [toLattice(span[0], minX), toLattice(span[1], minY)];
      const [east, south] = [toLattice(span[2], maxX), toLattice(span[3], maxY)];
      const isWanted = this.meetsWanted(west, north, east, south);
      if (isWanted) {
        widen(reach, 0, west, north);
        widen(reach, 0, east, south);
        const [markX, markY] = [toLattice(x, pen.x), toLattice(y, pen.y)];
        if (this.meetsWanted(markX, markY, markX, markY)) mark(markX, markY);
      }
      if (!isNew || !addFigures || feature.type < POINT || feature.type > POLYGON) continue;
      const isWhole = minX > 0 && minY > 0 && maxX < extent && maxY < extent;
      for (let copies = isWhole ? count : Number(isNew(feature)); copies > 0; copies--) {
        addFigures(feature, isWanted);
      }
    }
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
