/** Costs are counted in these parts of a bit. They are whole numbers, so that every engine breaks ties alike. */
export const PARTS_PER_BIT = 16;
// The sizes of real tiles hardly depend on these three.
const BITS_PER_AXIS = 5;
const BITS_PER_DOUBLING = 1.3;
/** Where most steps are round, the others have rare bytes, to which gzip gives long codes. */
const BITS_IF_NOT_ROUND = 2;

/** About what a segment takes in a gzipped tile, by how far it goes along each axis. */
export class Bits {
  private readonly byDistance: Int32Array;

  /** For segments of up to `mostSteps` along an axis, where the multiples of `roundSteps` are round. */
  constructor(mostSteps: number, roundSteps: number) {
    this.byDistance = new Int32Array(mostSteps + 1).map((_, steps) => {
      const bits = BITS_PER_AXIS + BITS_PER_DOUBLING * roughLog2(1 + steps);
      return Math.round(PARTS_PER_BIT * (steps % roundSteps === 0 ? bits : bits + BITS_IF_NOT_ROUND));
    });
  }

  of(dx: number, dy: number): number {
    return this.byDistance[Math.abs(dx)] + this.byDistance[Math.abs(dy)];
  }
}

/** Exact at powers of two and straight between them. Engines differ in the last bit of `Math.log2`. */
function roughLog2(whole: number): number {
  const power = 31 - Math.clz32(whole);
  return power + whole / 2 ** power - 1;
}
