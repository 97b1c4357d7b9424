// The peer: geojson-vt with its defaults, @maplibre/vt-pbf and gzip. Usage: node bench/geojson-vt.js INPUT OUTPUT LAST_ZOOM
import { openSync, readFileSync, writeSync } from 'node:fs';
import { gunzipSync, gzipSync } from 'node:zlib';
import { fromGeojsonVt } from '@maplibre/vt-pbf';
import GeoJSONVT from 'geojson-vt';

const [input, output, lastZoom] = process.argv.slice(2);

function readFeatures() {
  const bytes = readFileSync(input);
  const lines = (input.endsWith('.gz') ? gunzipSync(bytes) : bytes).toString().split('\n');
  return lines.filter(Boolean).map((line) => JSON.parse(line));
}

const index = new GeoJSONVT({ type: 'FeatureCollection', features: readFeatures() }, { maxZoom: Number(lastZoom) });
const file = openSync(output, 'w');

function writeFrom(z, x, y) {
  const tile = index.getTile(z, x, y);
  // A tile whose features are all too small to draw may still have children that draw them.
  if (!tile || tile.numPoints === 0) return;
  if (tile.features.length > 0) writeSync(file, gzipSync(fromGeojsonVt({ layer: tile })));
  for (let n = 0; z < Number(lastZoom) && n < 4; n++) writeFrom(z + 1, 2 * x + (n & 1), 2 * y + (n >> 1));
}

writeFrom(0, 0, 0);
