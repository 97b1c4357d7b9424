/** Widens each cone by this many radians, well above the error of the arithmetic, so that a tie counts as inside. */
const SLACK = 1 / 2 ** 45;

/**
 * The directions in which a half-line from an apex passes within a radius of every point so far: Chan and Chin's
 * wedge, and Zhao and Saalfeld's sector bound. Points are given relative to the apex. Its sides are vectors, not
 * angles, because engines differ in the last bit of a sine.
 *
 *                ___---‾‾‾  left
 *      apex •<────(○)───(○)
 *                ‾‾‾---___  right
 */
export class Wedge {
  /** No point has been farther than the radius from the apex. From then on the wedge is under 180° wide. */
  isWhole = true;
  isEmpty = false;
  private leftX = 0;
  private leftY = 0;
  private rightX = 0;
  private rightY = 0;

  reset(): void {
    this.isWhole = true;
    this.isEmpty = false;
  }

  copy(other: Wedge): void {
    this.isWhole = other.isWhole;
    this.isEmpty = other.isEmpty;
    this.leftX = other.leftX;
    this.leftY = other.leftY;
    this.rightX = other.rightX;
    this.rightY = other.rightY;
  }

  /** The apex itself has no direction, and is only in a whole wedge. */
  contains(x: number, y: number): boolean {
    return this.isWhole || (!this.isEmpty && isInCone(this.rightX, this.rightY, this.leftX, this.leftY, x, y));
  }

  narrow(x: number, y: number, radius: number): void {
    const sine = radius + SLACK * (Math.abs(x) + Math.abs(y));
    const squaredCosine = x * x + y * y - sine * sine;
    if (this.isEmpty || squaredCosine <= 0) return;
    const cosine = Math.sqrt(squaredCosine);
    const leftX = x * cosine - y * sine;
    const leftY = y * cosine + x * sine;
    const rightX = x * cosine + y * sine;
    const rightY = y * cosine - x * sine;
    const narrowsLeft = this.contains(leftX, leftY);
    const narrowsRight = this.contains(rightX, rightY);
    if (!narrowsLeft && !narrowsRight) this.isEmpty = !isInCone(rightX, rightY, leftX, leftY, this.leftX, this.leftY);
    if (narrowsLeft) {
      this.leftX = leftX;
      this.leftY = leftY;
    }
    if (narrowsRight) {
      this.rightX = rightX;
      this.rightY = rightY;
    }
    this.isWhole = false;
  }

  /** The nearest point on the line that halves the wedge. In a whole wedge that is the point itself. */
  ontoCentreLine(x: number, y: number): [number, number] {
    if (this.isWhole) return [x, y];
    const { leftX, leftY, rightX, rightY } = this;
    const left = Math.sqrt(leftX * leftX + leftY * leftY);
    const right = Math.sqrt(rightX * rightX + rightY * rightY);
    // The sides' sum vanishes in a wide wedge and their difference in a narrow one. Both give the centre line.
    const centreX = (leftX + leftY) / left + (rightX - rightY) / right;
    const centreY = (leftY - leftX) / left + (rightY + rightX) / right;
    const share = (x * centreX + y * centreY) / (centreX * centreX + centreY * centreY);
    return [share * centreX, share * centreY];
  }
}

function isInCone(rightX: number, rightY: number, leftX: number, leftY: number, x: number, y: number): boolean {
  const isAhead = x * rightX + y * rightY > 0 || x * leftX + y * leftY > 0;
  return isAhead && rightX * y >= rightY * x && x * leftY >= y * leftX;
}
