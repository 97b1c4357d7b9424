import type { Map as MapLibreMap } from 'maplibre-gl';
import { type MapSource, TileReloader } from './tile-reloader.ts';

export interface Owner {
  /** What `map.getSource` gains, to stand in for a GeoJSON source. */
  methods: object;
  /** Whether a URL is the owner's, of any revision. */
  owns(url: string): boolean;
  /** Whether new data or an edit is on its way. */
  isBusy(): boolean;
  /** Called after each frame, which is when a change of pixel ratio starts to matter. */
  onFrame(): void;
  /** The map was removed, or its style no longer has the source. */
  onGone(placement: Placement): void;
}

/** A source under one id on one map. */
export class Placement {
  readonly map: MapLibreMap;
  readonly id: string;
  /** Of the object that MapLibre last made for the source. A new style makes another. */
  reloader?: TileReloader;
  private readonly owner: Owner;
  private readonly endings: (() => unknown)[] = [];

  constructor(map: MapLibreMap, id: string, owner: Owner) {
    this.map = map;
    this.id = id;
    this.owner = owner;
    this.listen('render', () => owner.onFrame());
    // A source fires this as it is added, before it has any tile.
    this.listen('sourcedataloading', () => this.adopt());
    // Not on each frame: while a style is being swapped or restored, the source is missing only for the moment.
    this.listen('styledata', () => this.source || owner.onGone(this));
    this.listen('remove', () => owner.onGone(this));
  }

  /** Undefined if the style has no source of this id, or has someone else's. */
  get source(): MapSource | undefined {
    const source = this.map.getSource(this.id) as unknown as MapSource | undefined;
    return source?.url && this.owner.owns(source.url) ? source : undefined;
  }

  /** Takes charge of the style's object for the source, unless that is done. */
  adopt(): void {
    const { source, owner } = this;
    if (!source?.loadTile || source === this.reloader?.source) return;
    this.reloader = new TileReloader(Object.assign(source, owner.methods), owner.isBusy);
  }

  report(error: Error): void {
    if (this.map.listens('error')) this.map.fire('error', { error, sourceId: this.id });
    else console.error(error);
  }

  /** Takes the source off the map, with the layers that draw it. */
  removeFromStyle(): void {
    const { map, id } = this;
    if (!this.source) return;
    for (const layer of map.getLayersOrder()) if (map.getLayer(layer)?.source === id) map.removeLayer(layer);
    map.removeSource(id);
  }

  stopListening(): void {
    for (const end of this.endings) end();
  }

  private listen(type: 'render' | 'sourcedataloading' | 'styledata' | 'remove', listener: () => unknown): void {
    const subscription = this.map.on(type, listener);
    // MapLibre 4 gives no subscription.
    this.endings.push(() =>
      'unsubscribe' in subscription ? subscription.unsubscribe() : this.map.off(type, listener),
    );
  }
}
