import type { Metadata } from './tilejson.ts';

/** MBTiles 1.3 has a name for MVT, and asks for the media type of any format that it does not know. */
const MLT_MEDIA_TYPE = 'application/vnd.maplibre-vector-tile';

/** The metadata table of MBTiles 1.3, where every value is text. */
export function toMbtilesRows({
  vector_layers,
  tilestats,
  concessions,
  encoding,
  ...rest
}: Metadata): Record<string, string> {
  const rows = Object.entries(rest).map(([name, value]) => [name, String(value)]);
  const format = encoding === 'mlt' ? MLT_MEDIA_TYPE : 'pbf';
  return { ...Object.fromEntries(rows), format, json: JSON.stringify({ vector_layers, tilestats, concessions }) };
}
