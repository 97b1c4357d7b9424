import type { Metadata } from './tilejson.ts';

/** MBTiles 1.3 has a name for MVT, and asks for the media type of any format that it does not know. */
const MLT_MEDIA_TYPE = 'application/vnd.maplibre-vector-tile';

/** The metadata table of MBTiles 1.3, where every value is text. */
export function toMbtilesRows({ vector_layers, concessions, encoding, ...rest }: Metadata): Record<string, string> {
  const rows = Object.entries(rest).map(([name, value]) => [name, String(value)]);
  const format = encoding === 'mlt' ? MLT_MEDIA_TYPE : 'pbf';
  return { ...Object.fromEntries(rows), format, json: JSON.stringify({ vector_layers, concessions }) };
}

/** The other way, for any tiler's rows. TileJSON passes as it is. Throws if the row `json` is no JSON. */
export function fromMbtilesRows({ json, ...rows }: Record<string, unknown>): Record<string, unknown> {
  for (const name of ['minzoom', 'maxzoom']) if (typeof rows[name] === 'string') rows[name] = Number(rows[name]);
  for (const name of ['bounds', 'center']) {
    if (typeof rows[name] === 'string') rows[name] = rows[name].split(',').map(Number);
  }
  return { ...rows, ...(typeof json === 'string' && JSON.parse(json)) };
}
