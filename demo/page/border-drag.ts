import type { ChangedFeature, DovetileSource } from 'dovetile/maplibre';
import { type Map as MapLibreMap, type MapMouseEvent, type MapTouchEvent, Marker } from 'maplibre-gl';
import type { Position } from '../model.ts';
import { latestOnly } from './latest-only.ts';
import { BORDERS } from './map-style.ts';
import { clearProblem, showProblem } from './notices.ts';

const REACH_PIXELS = 6;

type Pointing = MapMouseEvent | MapTouchEvent;

/** Lets the visitor drag a border by its nearest vertex, or by a new one if none is near, and remove a vertex. */
export class BorderDrag {
  private readonly map: MapLibreMap;
  private readonly source: DovetileSource;
  private readonly onChange: (changed: ChangedFeature[]) => void;
  private readonly handle: Marker;
  private pointer?: Pointing;
  /** Where the dragged vertex is, once the moves asked for so far are done. Undefined within, if the drag failed. */
  private dragged?: Promise<Position | undefined>;

  constructor(map: MapLibreMap, source: DovetileSource, onChange: (changed: ChangedFeature[]) => void) {
    this.map = map;
    this.source = source;
    this.onChange = onChange;
    const element = Object.assign(document.createElement('div'), { className: 'vertex' });
    this.handle = new Marker({ element, subpixelPositioning: true });
    const hover = latestOnly(() => this.showNearest(), report);
    for (const type of ['mousedown', 'touchstart'] as const) map.on(type, (event) => this.grab(event));
    for (const type of ['mousemove', 'touchmove'] as const) {
      map.on(type, (event) => {
        this.pointer = event;
        if (this.dragged) this.moveTo(event.lngLat.toArray());
        else hover();
      });
    }
    map.on('contextmenu', (event) => this.removeAt(event).catch(report));
  }

  private grab(event: Pointing): void {
    const { originalEvent } = event;
    const isPlain = 'touches' in originalEvent ? originalEvent.touches.length === 1 : originalEvent.button === 0;
    if (!isPlain || !this.isOnBorder(event)) return;
    // Keeps the map from panning.
    event.preventDefault();
    clearProblem();
    this.dragged = this.vertexAt(event).catch(report);
    // The pointer may let go outside the map.
    const drag = new AbortController();
    const drop = (): void => {
      this.dragged = undefined;
      drag.abort();
    };
    for (const type of ['pointerup', 'pointercancel']) addEventListener(type, drop, { signal: drag.signal });
  }

  private async vertexAt(event: Pointing): Promise<Position | undefined> {
    const vertex = await this.nearest(event);
    if (vertex) return vertex;
    // A hit test reaches further than its box, by the corners and the line's width.
    const metres = 2 * this.reachMetres(event);
    this.onChange(await this.source.addVertex(event.lngLat.toArray(), metres));
    return this.nearest(event, metres);
  }

  /** No move waits for the one before: the source joins those that pile up. */
  private moveTo(to: Position): void {
    this.handle.setLngLat(to).addTo(this.map);
    this.dragged = this.dragged?.then((from) => {
      if (from) this.source.moveVertex(from, to).then(this.onChange, report);
      return from && to;
    });
  }

  private async removeAt(event: Pointing): Promise<void> {
    clearProblem();
    const vertex = await this.nearest(event);
    if (vertex) this.onChange(await this.source.removeVertex(vertex));
    this.handle.remove();
  }

  private async showNearest(): Promise<void> {
    const { pointer, map } = this;
    const isOnBorder = pointer !== undefined && this.isOnBorder(pointer);
    map.getCanvas().style.cursor = isOnBorder ? 'crosshair' : '';
    const vertex = isOnBorder && (await this.nearest(pointer));
    if (this.dragged) return;
    if (vertex) this.handle.setLngLat(vertex).addTo(map);
    else this.handle.remove();
  }

  private isOnBorder({ point: { x, y } }: Pointing): boolean {
    const corner = (pixels: number): Position => [x + pixels, y + pixels];
    const box: [Position, Position] = [corner(-REACH_PIXELS / 2), corner(REACH_PIXELS / 2)];
    return this.map.queryRenderedFeatures(box, { layers: [BORDERS] }).length > 0;
  }

  private async nearest(event: Pointing, metres = this.reachMetres(event)): Promise<Position | undefined> {
    return (await this.source.nearestVertex(event.lngLat.toArray(), metres)) as Position | undefined;
  }

  private reachMetres({ point, lngLat }: Pointing): number {
    return lngLat.distanceTo(this.map.unproject([point.x + REACH_PIXELS, point.y]));
  }
}

/** Leaving the editor aborts whatever was under way. */
function report(error: unknown): undefined {
  if ((error as Error).name !== 'AbortError') showProblem(error);
}
