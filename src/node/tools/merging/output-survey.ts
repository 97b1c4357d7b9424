import { tileIdToZxy, zxyToTileId } from 'pmtiles';
import { emptyBoxes, widen } from '../../../core/base/boxes.ts';
import { latitudeToY, longitudeToX, WORLD, xToLongitude, yToLatitude } from '../../../core/source/mercator.ts';
import type { Box } from '../../../core/tools/layers/paths.ts';
import type { TileLayer } from '../../../core/tools/layers/tile-layer.ts';
import type { FigureSurvey } from '../../../core/tools/merge/figure-survey.ts';
import { LayerSurvey, type TilePlace } from '../../../core/tools/merge/layer-survey.ts';
import { type Bbox, halvesOf } from '../../archive/bbox.ts';
import { type Centering, type GivenCenter, givenCenter, ownCenter, placeOf } from '../../archive/center/center.ts';
import { type Place, tilesAt, viewOf } from '../../archive/center/view.ts';
import { firstIdOf } from '../../archive/read/tileset.ts';
import type { IdRun } from './overlay.ts';

const MOST_MARKS = 1024;

export type Bounds = [west: number, south: number, east: number, north: number];

/** Evenly spaced places on the features of one zoom. */
class Marks {
  places: Place[] = [];
  private stride = 1;
  private seen = 0;

  readonly add = (x: number, y: number): void => {
    if (this.seen++ % this.stride !== 0 || this.places.push({ x, y }) <= MOST_MARKS) return;
    this.places = this.places.filter((_, n) => n % 2 === 0);
    this.stride *= 2;
  };
}

/** Learns from the tiles of a merge, as they are written, what its metadata must say. */
export class OutputSurvey {
  readonly layers = new Map<string, LayerSurvey>();
  zooms: { minZoom: number; maxZoom: number } | undefined;
  private readonly figuresFor: (layer: string) => FigureSurvey | undefined;
  private readonly wanted: Box[] | undefined;
  private readonly given: GivenCenter | undefined;
  /** These two are by zoom. */
  private readonly marks: Marks[] = [];
  private readonly hasTileAtGiven: boolean[] = [];

  constructor(
    figuresFor: (layer: string) => FigureSurvey | undefined,
    bbox: Bbox | undefined,
    given: GivenCenter | undefined,
  ) {
    this.figuresFor = figuresFor;
    this.wanted =
      bbox &&
      halvesOf(bbox).map(([w, s, e, n]): Box => [longitudeToX(w), latitudeToY(n), longitudeToX(e), latitudeToY(s)]);
    this.given = given;
  }

  /** Runs come in order of tile id. Throws if a geometry is malformed. */
  add(run: IdRun, layers: TileLayer[]): void {
    const place = tilePlaceOf(run);
    const { zoom } = place;
    this.zooms = { minZoom: this.zooms?.minZoom ?? zoom, maxZoom: zoom };
    this.marks[zoom] ??= new Marks();
    for (const layer of layers) {
      const { name } = layer;
      const survey = this.layers.get(name) ?? new LayerSurvey(name, zoom, this.figuresFor(name), this.wanted);
      this.layers.set(name, survey);
      survey.add(layer, place, this.marks[zoom].add);
    }
    for (const [x, y] of this.given ? tilesAt(placeOf(this.given), zoom) : []) {
      const id = zxyToTileId(zoom, x, y);
      this.hasTileAtGiven[zoom] ||= id >= run.tileId && id < run.tileId + run.count;
    }
  }

  finish(): void {
    for (const layer of this.layers.values()) layer.endZoom();
  }

  /** Of the features that meet the box that is asked for, if any do. */
  get bounds(): Bounds | undefined {
    const whole = emptyBoxes(1);
    for (const { box } of this.layers.values()) {
      if (box[0] > box[2]) continue;
      widen(whole, 0, box[0], box[1]);
      widen(whole, 0, box[2], box[3]);
    }
    if (whole[0] > whole[2]) return undefined;
    const [left, top, right, bottom] = whole.map((side) => Math.max(0, Math.min(WORLD, side)));
    const degrees = [xToLongitude(left), yToLatitude(bottom), xToLongitude(right), yToLatitude(top)];
    return degrees.map((side, n) => (n < 2 ? Math.floor : Math.ceil)(side * 1e7) / 1e7 + 0) as Bounds;
  }

  /** The user's centre, or else one on the data at the zoom that shows all of it. */
  centerWithin(bounds: Bounds, zooms: { minZoom: number; maxZoom: number }): Centering {
    const viewAt = (zoom: number) => {
      const places = this.marks.find((marks, at) => at >= zoom && marks?.places.length)?.places ?? [];
      const spans = places.map(({ x }): [number, number] => [x, x]);
      return viewOf(bounds, zoom, { marks: places.map((place) => ({ ...place, weight: 1 })), spans });
    };
    const view = viewAt(Math.max(zooms.minZoom, Math.min(zooms.maxZoom, viewAt(zooms.maxZoom).fittingZoom)));
    if (this.given)
      return givenCenter(this.given, view.zoom, { ...zooms, hasTile: (zoom) => this.hasTileAtGiven[zoom] === true });
    const deepest = viewAt(zooms.maxZoom);
    return ownCenter(view, { ...zooms, hasTile: () => deepest.middle !== undefined });
  }
}

function tilePlaceOf({ tileId, count }: IdRun): TilePlace {
  const [zoom, x, y] = tileIdToZxy(tileId);
  const span: Box = [x, y, x, y];
  for (let at = tileId + 1, width = 1; at < tileId + count; at += width * width) {
    // On the Hilbert curve, 4ⁿ ids from a multiple of that are a square.
    width = 1;
    while ((at - firstIdOf(zoom)) % (4 * width * width) === 0 && at + 4 * width * width <= tileId + count) width *= 2;
    const corner = tileIdToZxy(at).slice(1);
    for (const axis of [0, 1]) {
      const first = corner[axis] - (corner[axis] % width);
      span[axis] = Math.min(span[axis], first);
      span[axis + 2] = Math.max(span[axis + 2], first + width - 1);
    }
  }
  return { zoom, x, y, count, span };
}
