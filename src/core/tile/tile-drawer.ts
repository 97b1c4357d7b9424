import { cellOf } from '../base/cells.ts';
import { IntList } from '../base/lists.ts';
import { pointRow } from '../simplify/point-cells.ts';
import type { Precision } from '../simplify/precision.ts';
import { LINE, POINT, POLYGON } from '../source/source.ts';
import type { CellBox, RoundedZoom } from '../zoom/rounded-zoom.ts';
import { Clipper, sidesBeyond } from './clip.ts';
import { cutHoles, MOST_HOLES, polygonsIn } from './cut-holes.ts';
import { Frame } from './frame.ts';
import { FrameJoiner } from './join-at-frame.ts';
import { nestRings } from './nest-rings.ts';
import { Outline } from './outline.ts';
import type { Selection } from './select.ts';
import { type TileDrawing, TilePaths } from './tile-paths.ts';
import { RingTracer } from './trace-rings.ts';

/** MapLibre makes up to ten vertices of each in a stroke, and counts them in 16 bits. Longer lines are split. */
const MOST_LINE_VERTICES = 6553;

/** A square of `tiles` by `tiles` tiles from tile (x, y) on, with its buffer. */
export function boxOfTiles({ extent, bufferSteps }: Precision, x: number, y: number, tiles = 1): CellBox {
  return {
    minX: x * extent - bufferSteps,
    minY: y * extent - bufferSteps,
    maxX: (x + tiles) * extent + bufferSteps,
    maxY: (y + tiles) * extent + bufferSteps,
  };
}

/** Clips one zoom's paths to a tile and rebuilds their rings. */
export class TileDrawer {
  private readonly rounded: RoundedZoom;
  private readonly cutsHoles: boolean;
  private readonly drawing: TileDrawing;
  private readonly clipper: Clipper;
  private readonly clamped = new TilePaths();
  private readonly traced = new TilePaths();
  private readonly outline: Outline;
  private readonly tracer = new RingTracer();
  private readonly joiner: FrameJoiner;
  /** Whether a ring of the current feature may have been clamped. */
  private meetsFrame = false;

  constructor(rounded: RoundedZoom, cutsHoles: boolean) {
    const { extent, bufferSteps } = rounded.precision;
    this.rounded = rounded;
    this.cutsHoles = cutsHoles;
    this.drawing = {
      extent,
      features: new IntList(),
      featureStart: new IntList(),
      paths: new TilePaths(),
      tooManyHoles: 0,
    };
    this.clipper = new Clipper(rounded);
    const frame = new Frame(-bufferSteps, extent + bufferSteps);
    this.outline = new Outline(frame);
    this.joiner = new FrameJoiner(frame);
  }

  /** The result holds until the next call. */
  draw(x: number, y: number, selection: Selection): TileDrawing {
    const { features, featureStart, paths } = this.drawing;
    const { shapes, featureType } = this.rounded.topology;
    const box = boxOfTiles(this.rounded.precision, x, y);
    features.length = featureStart.length = 0;
    paths.clear();
    this.drawing.tooManyHoles = 0;
    featureStart.push(0);

    for (let n = 0; n < selection.length; ) {
      const feature = shapes.pathFeature[selection[n]];
      const type = featureType[feature];
      let frames = 0;
      this.meetsFrame = false;
      for (; n < selection.length && shapes.pathFeature[selection[n]] === feature; n += 2) {
        const path = selection[n];
        if (selection[n + 1] !== 0) frames += selection[n + 1];
        else if (type === POINT) this.drawPoint(path, box);
        else if (type === LINE) this.drawLine(path, box);
        else this.clampRing(path, box);
      }
      if (type === POINT) paths.endPath(1);
      else if (this.clamped.count > 0 || frames !== 0) this.drawPolygon(frames, this.rounded.isPlain[feature] === 1);

      if (type === POLYGON && paths.count - featureStart.data[features.length] > MOST_HOLES + 1)
        this.limitHoles(feature);
      this.endFeature(feature);
    }
    return this.drawing;
  }

  private endFeature(feature: number): void {
    const { features, featureStart, paths } = this.drawing;
    if (paths.count === featureStart.data[features.length]) return;
    features.push(feature);
    featureStart.push(paths.count);
  }

  /** Notes the polygons of the open feature that have too many holes, or cuts them into features of their own. */
  private limitHoles(feature: number): void {
    const { drawing } = this;
    const { features, featureStart, paths } = drawing;
    const first = featureStart.data[features.length];
    const whole = new TilePaths();
    const pieces: TilePaths[] = [];
    for (const [from, to] of polygonsIn(paths, first)) {
      const holes = to - from - 1;
      const cut = holes > MOST_HOLES && this.cutsHoles ? cutHoles(paths, from, to, this.outline) : undefined;
      if (cut) pieces.push(...cut);
      else for (let ring = from; ring < to; ring++) whole.appendRing(paths, ring);
      if (!cut && holes > MOST_HOLES) drawing.tooManyHoles = Math.max(drawing.tooManyHoles, holes);
    }
    paths.truncate(first);
    for (const piece of [whole, ...pieces]) {
      for (let ring = 0; ring < piece.count; ring++) paths.appendRing(piece, ring);
      this.endFeature(feature);
    }
  }

  private drawPoint(path: number, box: CellBox): void {
    const { pathBoxes } = this.rounded.topology.shapes;
    const { stepsPerUnit, bufferSteps } = this.rounded.precision;
    const x = cellOf(pathBoxes[4 * path] * stepsPerUnit);
    const y = pointRow(pathBoxes[4 * path + 1], stepsPerUnit);
    if (sidesBeyond(x, y, box) !== 0) return;
    this.drawing.paths.xy.pushPair(x - box.minX - bufferSteps, y - box.minY - bufferSteps);
  }

  private drawLine(path: number, box: CellBox): void {
    const { paths } = this.drawing;
    const first = paths.count;
    this.clipper.addLines(path, box, paths);
    paths.splitLines(first, MOST_LINE_VERTICES);
  }

  private clampRing(path: number, box: CellBox): void {
    this.meetsFrame ||= !this.isWellInside(path, box);
    this.clipper.addRing(path, box, this.clamped);
  }

  private isWellInside(path: number, box: CellBox): boolean {
    const { pathBoxes } = this.rounded.topology.shapes;
    const { stepsPerUnit, limitSteps } = this.rounded.precision;
    const margin = limitSteps + 2;
    return (
      pathBoxes[4 * path] * stepsPerUnit > box.minX + margin &&
      pathBoxes[4 * path + 1] * stepsPerUnit > box.minY + margin &&
      pathBoxes[4 * path + 2] * stepsPerUnit < box.maxX - margin &&
      pathBoxes[4 * path + 3] * stepsPerUnit < box.maxY - margin
    );
  }

  private drawPolygon(frames: number, isKnownPlain: boolean): void {
    const { clamped, traced, outline } = this;
    // A large feature that folds in one place is plain in most of its tiles.
    const isPlain = isKnownPlain || outline.isPlain(clamped);
    if (isPlain && frames === 0 && !this.meetsFrame) nestRings(clamped, this.drawing.paths);
    else {
      if (!(isPlain && this.joiner.join(clamped, frames, traced))) {
        outline.sum(clamped, frames);
        this.tracer.trace(outline, traced);
      }
      nestRings(traced, this.drawing.paths);
      traced.clear();
    }
    clamped.clear();
  }
}
