import { squaredDistance } from '../../base/predicates.ts';
import type { Method } from '../../simplify/methods/method.ts';
import type { Metric } from '../../simplify/simplify-arcs.ts';
import { type Arcs, arcCount } from '../../topology/arcs/arcs.ts';
import { UNITS_PER_DEGREE } from './places.ts';
import type { Scale } from './scales.ts';

/** A moved vertex is written with nine decimals, which is a tenth of a millimetre. */
const STEPS_PER_DEGREE = 1e9;

/**
 * Measures each vertex's error at its own latitude. Methods need a plane, so each arc is laid flat edge by edge, as if
 * the globe rolled along it. That keeps every edge's length and heading, however many latitudes the arc spans.
 */
export class LocalMetric implements Metric {
  private readonly xy: Float64Array;
  /** By arc vertex: the length of a unit of x, and of y. */
  private readonly unitLength: Float64Array;
  private readonly flat: Float64Array;
  private flatPlaced: Float64Array | undefined;

  constructor(arcs: Arcs, scale: Scale) {
    const { xy, arcStart } = arcs;
    const unitLength = new Float64Array(xy.length);
    const flat = new Float64Array(xy.length);
    for (let arc = 0; arc < arcCount(arcs); arc++) {
      const first = 2 * arcStart[arc];
      const origin = scale.northing(xy[first + 1] / UNITS_PER_DEGREE);
      for (let i = first; i < 2 * arcStart[arc + 1]; i += 2) {
        const latitude = xy[i + 1] / UNITS_PER_DEGREE;
        unitLength[i] = scale.east(latitude) / UNITS_PER_DEGREE;
        unitLength[i + 1] = scale.north(latitude) / UNITS_PER_DEGREE;
        if (i > first) flat[i] = flat[i - 2] + ((xy[i] - xy[i - 2]) * (unitLength[i] + unitLength[i - 2])) / 2;
        flat[i + 1] = scale.northing(latitude) - origin;
      }
    }
    this.xy = xy;
    this.unitLength = unitLength;
    this.flat = flat;
  }

  adapt(method: Method): Method {
    return (_, first, last, tolerance, allows, kept, placed) => {
      const start = kept.length;
      if (placed) this.flatPlaced ??= this.flat.slice();
      const flatPlaced = placed && this.flatPlaced;
      method(this.flat, first, last, tolerance, allows, kept, flatPlaced);
      for (let n = start; placed && flatPlaced && n + 1 < kept.length; n++)
        this.place(kept.data[n], flatPlaced, placed);
    };
  }

  /** The segment is straight in degrees, which over a long way is not quite straight in the flat plane. */
  errorOf(placed: Float64Array, from: number, to: number): number {
    const { xy, unitLength } = this;
    const [a, b] = [2 * from, 2 * to];
    let worst = 0;
    for (let i = a; i <= b; i += 2) {
      // Each end is measured to its own new place.
      const start = i === b ? b : a;
      const end = i === a ? a : b;
      const ax = (placed[start] - xy[i]) * unitLength[i];
      const ay = (placed[start + 1] - xy[i + 1]) * unitLength[i + 1];
      const bx = (placed[end] - xy[i]) * unitLength[i];
      const by = (placed[end + 1] - xy[i + 1]) * unitLength[i + 1];
      worst = Math.max(worst, squaredDistance(ax, ay, bx, by, 0, 0));
    }
    return Math.sqrt(worst);
  }

  /** Takes a move back to degrees, unless it would leave the map. */
  private place(vertex: number, flatPlaced: Float64Array, placed: Float64Array): void {
    const { xy, flat, unitLength } = this;
    const [x, y] = [2 * vertex, 2 * vertex + 1];
    const degrees = (i: number): number => {
      const units = xy[i] + (flatPlaced[i] - flat[i]) / unitLength[i];
      return Math.round((units / UNITS_PER_DEGREE) * STEPS_PER_DEGREE) / STEPS_PER_DEGREE;
    };
    const hasMoved = flatPlaced[x] !== flat[x] || flatPlaced[y] !== flat[y];
    const moves = hasMoved && Math.abs(degrees(x)) < 180 && Math.abs(degrees(y)) < 90;
    for (const i of [x, y]) placed[i] = moves ? degrees(i) * UNITS_PER_DEGREE : xy[i];
  }
}
