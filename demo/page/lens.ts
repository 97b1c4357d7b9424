import type { Map as MapLibreMap, MapMouseEvent, MapTouchEvent } from 'maplibre-gl';
import { LENS_PIXELS, type Position } from '../model.ts';
import { byId, onKeys } from './dom.ts';
import { LensRoom, type Spot } from './lens-room.ts';
import { tileZoomOf } from './maps.ts';

const KEY_STEP_PIXELS = 3;
/** A drag that starts this near moves the magnifier, not the map. */
const GRIP_PIXELS = 22;
const CONTROLS = '.choices, .transport, .tag, .knob, .credit, #edit, #problem';

/** Places worth magnifying, the best first. */
export interface Sights {
  cracks: Position[];
  /** On the source's outlines, lines and points. */
  outlines: Position[];
}

/**
 * The frame on the map that says what is magnified. It seeks out a crack until the visitor puts it somewhere. It takes
 * no pointer events of its own, so that clicks, the wheel and pinches reach the map through it.
 */
export class Lens {
  position: Position;
  isPlacedByVisitor = false;
  private readonly map: MapLibreMap;
  private readonly frame = byId('lens');
  private readonly onMove: () => void;

  constructor(map: MapLibreMap, onMove: () => void) {
    this.map = map;
    this.onMove = onMove;
    this.position = this.positionAt(this.room().home);
    const nudge = (right: number, down: number) => () => {
      const [x, y] = this.spotOf(this.position);
      this.placeAt([x + right * KEY_STEP_PIXELS, y + down * KEY_STEP_PIXELS]);
    };
    onKeys(this.frame, {
      ArrowLeft: nudge(-1, 0),
      ArrowRight: nudge(1, 0),
      ArrowUp: nudge(0, -1),
      ArrowDown: nudge(0, 1),
    });
    for (const type of ['mousedown', 'touchstart'] as const) map.on(type, (event) => this.grab(event));
    map.on('mousemove', (event) => {
      map.getCanvas().style.cursor = this.isInGrip(event) ? 'move' : '';
    });
    map.on('click', ({ point }) => this.placeAt([point.x, point.y]));
    map.on('move', () => this.draw());
    this.draw();
  }

  place(position: Position): void {
    this.isPlacedByVisitor = true;
    this.moveTo(position);
  }

  /** Where to look for outlines. Its own place is first, so that it stays on one that it has. */
  probes(): Position[] {
    return [this.position, ...this.room().probes.map((spot) => this.positionAt(spot))];
  }

  /** Stays where it is if that is still of use, or else goes to the first of these sights that can be seen. */
  seek({ cracks, outlines }: Sights, swipePercent: number): void {
    const room = this.room();
    const isClear = (position: Position) => room.isClear(this.spotOf(position));
    const isOnMap = (position: Position) => room.holds(this.spotOf(position));
    const swipeX = (this.map.getContainer().clientWidth * swipePercent) / 100;
    const clear = cracks.filter(isClear);
    this.isPlacedByVisitor &&= isOnMap(this.position);
    const isOfUse = this.isPlacedByVisitor || clear.some((position) => `${position}` === `${this.position}`);
    const leftOfSwipe = clear.find((position) => this.spotOf(position)[0] < swipeX - 2 * GRIP_PIXELS);
    const best = leftOfSwipe ?? clear[0] ?? outlines.find(isClear) ?? outlines.find(isOnMap);
    // It may be another zoom's pixels that lie under the same place.
    this.moveTo(isOfUse ? this.position : (best ?? this.positionAt(room.home)));
  }

  private grab(event: MapMouseEvent | MapTouchEvent): void {
    const { originalEvent, point } = event;
    const isPlain = 'touches' in originalEvent ? originalEvent.touches.length === 1 : originalEvent.button === 0;
    if (!isPlain || !this.isInGrip(event)) return;
    // Keeps the map from panning.
    event.preventDefault();
    const [x, y] = this.spotOf(this.position);
    const drag = new AbortController();
    const follow = ({ clientX, clientY }: PointerEvent): void => {
      const { left, top } = this.map.getContainer().getBoundingClientRect();
      this.placeAt([x + clientX - left - point.x, y + clientY - top - point.y]);
    };
    addEventListener('pointermove', follow, { signal: drag.signal });
    // A second finger starts a pinch.
    for (const type of ['pointerup', 'pointercancel', 'pointerdown']) {
      addEventListener(type, () => drag.abort(), { signal: drag.signal });
    }
  }

  private isInGrip({ point }: MapMouseEvent | MapTouchEvent): boolean {
    return point.dist(this.map.project(this.position)) <= GRIP_PIXELS;
  }

  private placeAt(spot: Spot): void {
    this.place(this.positionAt(this.room().nearestTo(spot)));
  }

  private moveTo(position: Position): void {
    this.position = position;
    this.draw();
    this.onMove();
  }

  private draw(): void {
    const [x, y] = this.spotOf(this.position);
    this.frame.style.translate = `${x}px ${y}px`;
    this.frame.style.setProperty('--side', `${LENS_PIXELS * 2 ** (this.map.getZoom() - tileZoomOf(this.map))}px`);
  }

  private room(): LensRoom {
    const map = this.map.getContainer().getBoundingClientRect();
    const controls = Array.from(document.querySelectorAll(CONTROLS), (control) => {
      const { x, y, width, height } = control.getBoundingClientRect();
      return new DOMRect(x - map.x, y - map.y, width, height);
    });
    return new LensRoom(map.width, map.height, controls);
  }

  private spotOf(position: Position): Spot {
    const { x, y } = this.map.project(position);
    return [x, y];
  }

  private positionAt(spot: Spot): Position {
    return this.map.unproject(spot).toArray();
  }
}
