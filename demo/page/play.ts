import type { Map as MapLibreMap } from 'maplibre-gl';
import { byId } from './dom.ts';
import { DEEPEST_ZOOM } from './maps.ts';

const ZOOMS_TRAVELLED = 3;
const ROUND_TRIP_MS = 16_000;

/** Zooms in and out again, over and over, until the button is pressed again or the visitor takes the map. */
export class Play {
  private readonly map: MapLibreMap;
  private readonly button = byId('play');
  private frame: number | undefined;

  constructor(map: MapLibreMap) {
    this.map = map;
    this.button.addEventListener('click', () => (this.frame === undefined ? this.start() : this.stop()));
    for (const gesture of ['pointerdown', 'wheel', 'keydown']) {
      map.getCanvasContainer().addEventListener(gesture, () => this.stop(), { capture: true, passive: true });
    }
  }

  stop(): void {
    if (this.frame !== undefined) cancelAnimationFrame(this.frame);
    this.frame = undefined;
    this.button.setAttribute('aria-pressed', 'false');
  }

  private start(): void {
    const [startZoom, startMs] = [this.map.getZoom(), performance.now()];
    const travel = startZoom + ZOOMS_TRAVELLED <= DEEPEST_ZOOM ? ZOOMS_TRAVELLED : -ZOOMS_TRAVELLED;
    const step = (nowMs: number): void => {
      const turn = (2 * Math.PI * (nowMs - startMs)) / ROUND_TRIP_MS;
      this.frame = requestAnimationFrame(step);
      this.map.jumpTo({ zoom: startZoom + (travel * (1 - Math.cos(turn))) / 2 });
    };
    this.frame = requestAnimationFrame(step);
    this.button.setAttribute('aria-pressed', 'true');
  }
}
