import { requireOneOf } from '../../base/option-kinds.ts';
import { Sleeve, type SleeveName } from '../../simplify/methods/sleeve.ts';
import { checkPoint, checkTolerance, movedTo, type Point } from './points.ts';

export interface SleeveOptions {
  /** Default `sleeve`. */
  method?: SleeveName;
  /** How far the result and the polyline may be apart, in the unit of the points. */
  tolerance: number;
}

/**
 * Simplifies a polyline that arrives a point at a time, to the same result as `simplifyPolyline`. It holds only the
 * points since the last one that could end the present segment. A point must not be changed after it is pushed.
 */
export class SleeveStream<P extends Point = Point> {
  private readonly sleeve: Sleeve;
  private count = 0;
  private bestEnd: P | undefined;
  /** The points after `bestEnd`. The sleeve has taken the first `taken` of them. */
  private waiting: P[] = [];
  private taken = 0;

  constructor(options: SleeveOptions) {
    const { method = 'sleeve', tolerance } = options ?? {};
    requireOneOf('the method of a stream', method, ['sleeve', 'sleeve-wide', 'sleeve-centred']);
    this.sleeve = new Sleeve(method, checkTolerance('the tolerance', tolerance));
  }

  /** Takes the next point, and returns the points of the result that it settles: mostly none. */
  push(point: P): P[] {
    checkPoint(point, this.count);
    if (this.count++ === 0) {
      this.sleeve.begin(point[0], point[1]);
      return [point];
    }
    this.waiting.push(point);
    return this.settle(false);
  }

  /** Returns the rest of the result. The stream is then ready for another polyline. */
  end(): P[] {
    this.count = 0;
    return this.settle(true);
  }

  /** The newest point waits until it is known whether it is the last, which may not move. */
  private settle(hasEnded: boolean): P[] {
    const { sleeve, waiting } = this;
    const settled: P[] = [];
    let passed = 0;
    while (this.taken < waiting.length - (hasEnded ? 0 : 1)) {
      const point = waiting[this.taken++];
      const goesOn = sleeve.take(point[0], point[1], this.taken === waiting.length);
      if (sleeve.takenToEnd === sleeve.taken) {
        this.bestEnd = point;
        passed = this.taken;
      }
      if (goesOn) continue;
      const end = this.bestEnd as P;
      const [x, y] = sleeve.placeEnd(end[0], end[1]);
      settled.push(movedTo(end, x, y));
      sleeve.begin(x, y);
      this.taken = passed;
    }
    if (passed > 0) this.waiting = waiting.slice(passed);
    this.taken -= passed;
    return settled;
  }
}
