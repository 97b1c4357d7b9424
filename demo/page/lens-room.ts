// Where on the map the magnifier can be seen. All is in pixels from the map's top left corner.
import { clamp } from './dom.ts';

export type Spot = [x: number, y: number];
export type Rectangle = Pick<DOMRect, 'left' | 'top' | 'right' | 'bottom'>;

/** How far the frame and its label reach from the place that is magnified. */
const REACH = { side: 40, up: 16, down: 42 };
/** So that the whole frame stays in sight. */
const EDGE_PIXELS = 12;
const PROBES_A_SIDE = 9;

export class LensRoom {
  private readonly width: number;
  private readonly height: number;
  private readonly controls: Rectangle[];

  constructor(width: number, height: number, controls: Rectangle[]) {
    this.width = width;
    this.height = height;
    this.controls = controls;
  }

  holds([x, y]: Spot): boolean {
    return x >= 0 && x <= this.width && y >= 0 && y <= this.height;
  }

  nearestTo([x, y]: Spot): Spot {
    return [clamp(x, EDGE_PIXELS, this.width - EDGE_PIXELS), clamp(y, EDGE_PIXELS, this.height - EDGE_PIXELS)];
  }

  /** Whether the frame and its label would be on the map, and touch no control. */
  isClear([x, y]: Spot): boolean {
    const [left, top, right, bottom] = [x - REACH.side, y - REACH.up, x + REACH.side, y + REACH.down];
    const touches = (box: Rectangle) => left < box.right && right > box.left && top < box.bottom && bottom > box.top;
    return this.holds([left, top]) && this.holds([right, bottom]) && !this.controls.some(touches);
  }

  /** Beside the swipe, where it is at first. */
  get home(): Spot {
    return [this.width / 3, this.height / 2];
  }

  /** Spots all over the map, from home outwards. */
  get probes(): Spot[] {
    const shares = Array.from({ length: PROBES_A_SIDE }, (_, n) => (n + 0.5) / PROBES_A_SIDE);
    const fromHome = ([x, y]: Spot) => Math.hypot(x - this.home[0], y - this.home[1]);
    return shares
      .flatMap((across) => shares.map((down): Spot => [across * this.width, down * this.height]))
      .sort((a, b) => fromHome(a) - fromHome(b));
  }
}
