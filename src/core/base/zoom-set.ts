/** Some zooms: bit z is set for zoom z. Sets are combined with the bitwise operators. */
export type ZoomSet = number;

export const MAX_ZOOM = 24;

export const NO_ZOOMS: ZoomSet = 0;
export const ALL_ZOOMS: ZoomSet = 2 ** (MAX_ZOOM + 1) - 1;

export interface ZoomRange {
  minZoom?: number;
  maxZoom?: number;
}

/** The ends may lie beyond the zooms that there are. */
export function zoomsIn({ minZoom = 0, maxZoom = MAX_ZOOM }: ZoomRange): ZoomSet {
  const [first, last] = [Math.max(0, minZoom), Math.min(MAX_ZOOM, maxZoom)];
  return first > last ? NO_ZOOMS : (2 << last) - (1 << first);
}

export function hasZoom(zooms: ZoomSet, zoom: number): boolean {
  return ((zooms >> zoom) & 1) === 1;
}

export function firstZoomOf(zooms: ZoomSet): number {
  return lastZoomOf(zooms & -zooms);
}

export function lastZoomOf(zooms: ZoomSet): number {
  return 31 - Math.clz32(zooms);
}

/** Reads "8-14", "8-", "-14" or "8". Other text gives nothing. */
export function parseZoomRange(text: string): ZoomRange | undefined {
  const match = /^(?=-?\d)(\d*)(-?)(\d*)$/.exec(text);
  if (!match) return undefined;
  const [, first, dash, last] = match;
  const [minZoom, maxZoom] = [first, dash ? last : first].map((zoom) => (zoom === '' ? undefined : Number(zoom)));
  return { minZoom, maxZoom };
}
