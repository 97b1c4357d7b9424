import type { Map as MapLibreMap } from 'maplibre-gl';
import { type Crack, LENS_PIXELS, type Position } from '../model.ts';
import { byId, onDrag, onKeys } from './dom.ts';
import { tileZoomOf } from './maps.ts';

const KEY_STEP_PIXELS = 3;
/** The share of the map, at each side, that the controls may cover. */
const MARGIN = 0.16;

/** The frame on the map that says what is magnified. It seeks out a crack until the visitor puts it somewhere. */
export class Lens {
  position: Position;
  isPlacedByVisitor = false;
  private readonly map: MapLibreMap;
  private readonly frame = byId('lens');
  private readonly onMove: () => void;

  constructor(map: MapLibreMap, onMove: () => void) {
    this.map = map;
    this.onMove = onMove;
    this.position = this.besideSwipe();
    const placeAt = (x: number, y: number) => this.place(map.unproject([x, y]).toArray());
    const nudge = (right: number, down: number) => () => {
      const { x, y } = map.project(this.position);
      placeAt(x + right * KEY_STEP_PIXELS, y + down * KEY_STEP_PIXELS);
    };
    onDrag(this.frame, map.getContainer(), placeAt);
    onKeys(this.frame, {
      ArrowLeft: nudge(-1, 0),
      ArrowRight: nudge(1, 0),
      ArrowUp: nudge(0, -1),
      ArrowDown: nudge(0, 1),
    });
    map.on('click', ({ point }) => placeAt(point.x, point.y));
    map.on('move', () => this.draw());
    this.draw();
  }

  place(position: Position): void {
    this.isPlacedByVisitor = true;
    this.moveTo(position);
  }

  /** Stays where it is if that is still of use, or else goes to the first of these cracks that can be seen. */
  seek(cracks: Crack[], swipePercent: number): void {
    this.isPlacedByVisitor &&= this.isWithin(this.position, 0);
    const clear = cracks.map(({ position }) => position).filter((position) => this.isWithin(position, MARGIN));
    const isOfUse = this.isPlacedByVisitor || clear.some((position) => `${position}` === `${this.position}`);
    const leftOfSwipe = clear.find((position) => this.shareOf(position)[0] < swipePercent / 100 - MARGIN / 2);
    const fallback = this.isWithin(this.position, MARGIN) ? this.position : this.besideSwipe();
    // It may be another zoom's pixels that lie under the same place.
    this.moveTo(isOfUse ? this.position : (leftOfSwipe ?? clear[0] ?? fallback));
  }

  private besideSwipe(): Position {
    const { clientWidth, clientHeight } = this.map.getContainer();
    return this.map.unproject([clientWidth / 3, clientHeight / 2]).toArray();
  }

  private moveTo(position: Position): void {
    this.position = position;
    this.draw();
    this.onMove();
  }

  private draw(): void {
    const { x, y } = this.map.project(this.position);
    this.frame.style.translate = `${x}px ${y}px`;
    this.frame.style.setProperty('--side', `${LENS_PIXELS * 2 ** (this.map.getZoom() - tileZoomOf(this.map))}px`);
  }

  private shareOf(position: Position): [x: number, y: number] {
    const { x, y } = this.map.project(position);
    const { clientWidth, clientHeight } = this.map.getContainer();
    return [x / clientWidth, y / clientHeight];
  }

  private isWithin(position: Position, margin: number): boolean {
    return this.shareOf(position).every((share) => share >= margin && share <= 1 - margin);
  }
}
