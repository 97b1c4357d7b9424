import { gunzipSync } from 'node:zlib';
import { geojsonToWkb } from 'hyparquet-writer';
import { fixture, PARCELS, parquet, shapefile, zip } from './read.js';

const wkb = PARCELS.map(({ geometry }) => geojsonToWkb(geometry));
const geo = { primary_column: 'g', columns: { g: { encoding: 'WKB' } } };
const topology = {
  type: 'Topology',
  transform: { scale: [1, 1], translate: [0, 0] },
  objects: { a: { type: 'GeometryCollection', geometries: [{ type: 'Polygon', arcs: [[0]], properties: { a: 1 } }] } },
  arcs: JSON.parse('[[[0,0],[1,0],[0,1],[-1,-1]]]'),
};

/** A small file of each format, by name. */
export const SAMPLES = {
  'a.geojson': Buffer.from(JSON.stringify({ type: 'FeatureCollection', features: PARCELS, crs: 'EPSG:4258' })),
  'a.topojson': Buffer.from(JSON.stringify(topology)),
  'a.csv': Buffer.from('name;area;lon;lat\n"Sète";1,5;3,7;43,4\nAgde;2;3,5;43,3\n'),
  'wkt.csv': Buffer.from(`n,g\n1,"POLYGON ((0 0,1 0,1 1,0 0))"\n2,${Buffer.from(wkb[0]).toString('hex')}\n`),
  'a.shp': fixture('parcels.shp'),
  'a.zip': zip(shapefile('lambert')),
  'a.gpkg': gunzipSync(fixture('two.gpkg.gz')),
  'a.kml': fixture('gdal/rings.kml'),
  'a.gpx': fixture('gdal/walk.gpx'),
  'a.fgb': fixture('parcels.fgb'),
  'curved.fgb': fixture('curved.fgb'),
  'a.parquet': parquet({ g: ['BYTE_ARRAY', ...wkb], name: ['STRING', 'a', 'a'], n: ['INT64', 1n, null] }, geo),
};
