import { FloatList } from '../../base/lists.ts';
import { PairTable } from '../../base/pair-table.ts';
import { longitudeToX, WORLD } from '../../source/mercator.ts';

/**
 * Topology is kept in the plane of longitude and latitude, where GeoJSON's edges are straight and its validity is
 * judged. The factor is a power of two, so the exact predicates see the very numbers of the file. A unit is 0.013 mm.
 */
export const UNITS_PER_DEGREE = 2 ** 33;

/** Files often hold 179.9999999 or 180.0000004 for the antimeridian, and likewise for the poles. */
const FRAME_SLACK_DEGREES = 1e-5;

export function isOnAntimeridian(x: number): boolean {
  return Math.abs(Math.abs(x) / UNITS_PER_DEGREE - 180) <= FRAME_SLACK_DEGREES;
}

export function isOnPole(y: number): boolean {
  return Math.abs(y) / UNITS_PER_DEGREE >= 90 - FRAME_SLACK_DEGREES;
}

/** The same meridian, from −180 to 180. */
export function wrapped(longitude: number): number {
  return Math.abs(longitude) <= 180 + FRAME_SLACK_DEGREES ? longitude : longitude - 360 * Math.round(longitude / 360);
}

/** Numbers the distinct places. Coordinates that differ only by the noise of arithmetic share one, as in tiles. */
export class Places {
  /** Each place as it was first given, in units. */
  readonly xy = new FloatList();
  /** Each place in whole numbers, on the lattice that arcs are cut on. */
  readonly cells = new PairTable();

  get count(): number {
    return this.cells.count;
  }

  number(longitude: number, latitude: number): number {
    const place = this.cells.number(longitudeToX(longitude), Math.round((latitude / 360) * WORLD));
    if (2 * place === this.xy.length) this.xy.pushPair(longitude * UNITS_PER_DEGREE, latitude * UNITS_PER_DEGREE);
    return place;
  }

  x(place: number): number {
    return this.xy.data[2 * place];
  }

  y(place: number): number {
    return this.xy.data[2 * place + 1];
  }
}
