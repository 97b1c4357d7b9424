import type { Map as MapLibreMap, Subscription, VectorTileSource } from 'maplibre-gl';

export interface Owner {
  /** Whether a URL is the owner's, of any revision. */
  owns(url: string): boolean;
  /** Called after each frame, which is when a change of pixel ratio starts to matter. */
  onFrame(): void;
  /** The map was removed, or its style no longer has the source. */
  onGone(placement: Placement): void;
}

/** A source under one id on one map. */
export class Placement {
  readonly map: MapLibreMap;
  readonly id: string;
  private readonly owner: Owner;
  private readonly subscriptions: Subscription[];

  constructor(map: MapLibreMap, id: string, owner: Owner) {
    this.map = map;
    this.id = id;
    this.owner = owner;
    this.subscriptions = [
      map.on('render', () => owner.onFrame()),
      // Not on each frame: while a style is being swapped or restored, the source is missing only for the moment.
      map.on('styledata', () => this.source || owner.onGone(this)),
      map.on('remove', () => owner.onGone(this)),
    ];
  }

  /** Undefined if the style has no source of this id, or has someone else's. */
  get source(): VectorTileSource | undefined {
    const source = this.map.getSource<VectorTileSource>(this.id);
    return source?.url && this.owner.owns(source.url) ? source : undefined;
  }

  /**
   * Makes the map load its tiles again if it has another URL, but not while tiles are on their way: MapLibre would
   * keep those as they are. So call this again on later frames.
   */
  show(url: string): void {
    const { source } = this;
    if (source && source.url !== url && this.map.isSourceLoaded(this.id)) source.setUrl(url);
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
    for (const subscription of this.subscriptions) subscription.unsubscribe();
  }
}
