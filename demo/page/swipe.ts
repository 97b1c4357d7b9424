import { byId, clamp, onDrag, onKeys } from './dom.ts';

const STEP_PERCENT = 5;

/** The divider: geojson-vt to its left, Dovetile to its right. */
export class Swipe {
  percent = 50;
  private readonly stage = byId('stage');
  private readonly handle = byId('swipe');
  private readonly onChange: () => void;

  constructor(onChange: () => void) {
    this.onChange = onChange;
    onDrag(this.handle, this.stage, (x) => this.moveTo((100 * x) / this.stage.clientWidth));
    const step = (direction: number) => () => this.moveTo(this.percent + direction * STEP_PERCENT);
    onKeys(this.handle, {
      ArrowLeft: step(-1),
      ArrowDown: step(-1),
      ArrowRight: step(1),
      ArrowUp: step(1),
      Home: () => this.moveTo(0),
      End: () => this.moveTo(100),
    });
  }

  moveTo(percent: number): void {
    this.percent = clamp(percent, 0, 100);
    const rounded = Math.round(this.percent);
    this.stage.style.setProperty('--swipe', `${this.percent}%`);
    this.handle.setAttribute('aria-valuenow', `${rounded}`);
    this.handle.setAttribute('aria-valuetext', `${rounded}% geojson-vt, ${100 - rounded}% Dovetile`);
    this.onChange();
  }
}
