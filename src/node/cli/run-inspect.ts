import { type InspectedLayer, type Inspection, inspect, inspectTile } from '../tools/inspect.ts';
import { alignColumns, formatBytes, formatCount, largestTileCells } from './summary-text.ts';

interface InspectFlags {
  minZoom?: number;
  maxZoom?: number;
  json?: boolean;
}

const CONTAINERS = { pmtiles: 'A PMTiles archive', mbtiles: 'An MBTiles archive', folder: 'A folder' };
const TILE_FORMATS = { mvt: 'Mapbox Vector Tiles', mlt: 'MapLibre Tiles' };
const FACTS = ['name', 'description', 'attribution', 'generator', 'bounds', 'center'];
const PROPERTIES_SHOWN = 20;

export async function runInspect(path: string, tile: number[] | undefined, flags: InspectFlags): Promise<void> {
  const warn = (message: string): void => console.error(`warning: ${message}`);
  if (tile) {
    const features = await inspectTile(path, tile[0], tile[1], tile[2], warn);
    const lines = features.map((feature) => JSON.stringify(feature));
    console.log(`{"type":"FeatureCollection","features":[\n${lines.join(',\n')}\n]}`);
    return;
  }
  const inspection = await inspect(path, flags, warn);
  if (flags.json) console.log(JSON.stringify(inspection, null, 2));
  else console.log([heading, zoomTable, layerTable].map((part) => part(inspection).join('\n')).join('\n\n'));
}

function heading({ container, tileFormat, minZoom, maxZoom, metadata }: Inspection): string[] {
  const facts = FACTS.filter((fact) => metadata[fact]).map((fact) => `${fact.padEnd(13)}${printable(metadata[fact])}`);
  return [`${CONTAINERS[container]} of ${TILE_FORMATS[tileFormat]}, zooms ${minZoom} to ${maxZoom}.`, ...facts];
}

function zoomTable({ zooms }: Inspection): string[] {
  const sum = (part: 'tiles' | 'bytes'): number => zooms.reduce((total, zoom) => total + zoom[part], 0);
  return alignColumns([
    ['zoom', 'tiles', 'bytes', 'largest tile', ''],
    ...zooms.map((z) => [`${z.zoom}`, formatCount(z.tiles), formatBytes(z.bytes), ...largestTileCells(z)]),
    ['all', formatCount(sum('tiles')), formatBytes(sum('bytes'))],
  ]);
}

function layerTable({ layers, tileFormat }: Inspection): string[] {
  const total = layers.reduce((sum, { bytes }) => sum + bytes, 0);
  const rows = layers.flatMap(partsOf).map(([label, bytes]) => {
    return [formatBytes(bytes), `${((100 * bytes) / total).toFixed(1)}%`, label];
  });
  const measure = tileFormat === 'mvt' ? 'before compression' : 'measured as MVT before compression';
  return alignColumns([['bytes', 'share', measure], ...rows]);
}

function partsOf(layer: InspectedLayer): [label: string, bytes: number][] {
  const { name, features, bytes, geometryBytes, idBytes, properties } = layer;
  const sumOf = (some: typeof properties): number => some.reduce((sum, property) => sum + property.bytes, 0);
  const [shown, others] = [properties.slice(0, PROPERTIES_SHOWN), properties.slice(PROPERTIES_SHOWN)];
  const parts: [string, number][] = [
    [
      `layer ${printable(name)}: ${formatCount(features)} ${features === 1 ? 'feature' : 'features'} in all tiles`,
      bytes,
    ],
    ['  geometry', geometryBytes],
    ['  ids', idBytes],
    ...shown.map((property): [string, number] => [`  property ${printable(property.name)}`, property.bytes]),
    [`  ${others.length} more, which --json lists`, sumOf(others)],
    ['  framing', bytes - geometryBytes - idBytes - sumOf(properties)],
  ];
  return parts.filter(([, partBytes]) => partBytes > 0);
}

/** Another tiler's text may hold line breaks, or codes that a terminal would obey. */
function printable(value: unknown): string {
  return (Array.isArray(value) ? value.join(', ') : `${value}`).replace(/\p{Cc}+/gu, ' ');
}
