import type { ServedTileset } from './served-tileset.ts';

/** What is passed on from a tileset's metadata. The rest may be about how it is stored, or name its maker's files. */
const PASSED_ON = [
  'name',
  'description',
  'attribution',
  'generator',
  'bounds',
  'center',
  'concessions',
  'vector_layers',
  'tilestats',
];

/** TileJSON 3 for a tileset that is served below `publicUrl`. */
export function tileJsonOf({ name, description }: ServedTileset, publicUrl: string): object {
  const { minZoom, maxZoom, format, metadata } = description;
  return {
    tilejson: '3.0.0',
    tiles: [`${publicUrl}/${encodeURIComponent(name)}/{z}/{x}/{y}.${format}`],
    name,
    minzoom: minZoom,
    maxzoom: maxZoom,
    ...(format !== 'mvt' && { encoding: format }),
    vector_layers: [],
    ...Object.fromEntries(Object.entries(metadata).filter(([key]) => PASSED_ON.includes(key))),
  };
}
