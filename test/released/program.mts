// Compiled by types.test.js, and never run. Each @ts-expect-error shows that a type has not become `any`.
import {
  type DigitalSegment,
  type DigitalZone,
  DovetileError,
  digitalSegments,
  type ErrorCode,
  type GeoJson,
  type Layers,
  type PolylineOptions,
  type SimplifyOptions,
  type SleeveOptions,
  SleeveStream,
  simplifyGeoJson,
  simplifyPolyline,
  type Tile,
  type TileFeature,
  TileIndex,
  type TileOptions,
  type TilesetInfo,
} from 'dovetile';
import {
  DovetileSource,
  type ErrorCode as PluginCode,
  DovetileError as PluginError,
  type TilesetInfo as PluginInfo,
  type SourceData,
  type SourceOptions,
} from 'dovetile/maplibre';
import {
  type BuildOptions,
  type BuildProgress,
  type BuildSummary,
  build,
  createTileHandler,
  type FeatureOptions,
  type Input,
  type LayerOptions,
  DovetileError as NodeError,
  type OutputOptions,
  type ReadOptions,
  type ServeInput,
  type SimplifyFileOptions,
  type SimplifySummary,
  simplify,
  type TileHandler,
  type TileHandlerOptions,
  type VerifyOptions,
  type VerifyReport,
  verify,
} from 'dovetile/node';
import type { Point } from 'geojson';
import * as maplibregl from 'maplibre-gl';

declare function use<T>(...values: T[]): void;

const point: Point = { type: 'Point', coordinates: [0, 0] };
const geojson: GeoJson = point;
const layers: Layers = { one: geojson };
const tileOptions: TileOptions = {
  minZoom: 0,
  maxZoom: 5,
  extent: 4096,
  buffer: 64,
  pixelRatio: 2,
  method: 'sum-area',
  areaTolerance: 1,
  topology: 'detours',
  snap: 1,
  borders: true,
  borderProperties: ['name'],
  labels: true,
  maxTileBytes: 500_000,
  cutHoles: true,
};
use<TileOptions['method']>(
  'digital-zone',
  'digital-strip',
  'shortest-path',
  'sleeve',
  'sleeve-wide',
  'sleeve-centred',
  'sum-area',
  'sum-area-approx',
  'diff-area',
  'douglas-peucker',
);
use<TileOptions['topology']>('consistent', 'detours', 'off');

const index = new TileIndex(layers, tileOptions);
const info: TilesetInfo = index.info;
use<number>(info.minZoom, info.maxZoom, info.bounds[3], info.features, info.precisionMetres, info.notices.withoutSize);
use<string>(info.layers[0].name, info.layers[0].fields.name, ...info.concessions, ...info.advice);
use<Uint8Array | null>(index.getTileBytes(0, 0, 0));
const tile: Tile | null = index.getTile(0, 0, 0);
if (tile) {
  const feature: TileFeature = tile.features[0];
  use<number>(
    tile.z,
    tile.x,
    tile.y,
    tile.extent,
    feature.type === 1 ? feature.geometry[0][0] : feature.geometry[0][0][0],
  );
  use<string | number | boolean | undefined>(feature.id, feature.layer, feature.tags.name);
}
// @ts-expect-error
use(index.getTile(0, 0, 0).features);
// @ts-expect-error
use(new TileIndex(point, { method: 'none' }));

const simplifyOptions: SimplifyOptions = { zoom: 3, tolerance: 1, method: 'sleeve', topology: 'off', areaTolerance: 1 };
use<Point>(simplifyGeoJson(point, simplifyOptions));
const line: [number, number][] = [[0, 0]];
const polylineOptions: PolylineOptions = { method: 'diff-area', tolerance: 1, areaTolerance: 1 };
const sleeveOptions: SleeveOptions = { method: 'sleeve-wide', tolerance: 1 };
const stream = new SleeveStream<[number, number]>(sleeveOptions);
const segment: DigitalSegment = digitalSegments(line, { pitch: 1 })[0];
const zone: DigitalZone = segment.zone;
use<[number, number][]>(simplifyPolyline(line, polylineOptions), stream.push([0, 0]), stream.end(), segment.pixels());
use<number>(segment.from, segment.to, zone.slope, zone.offset, zone.min, zone.max);
use<'x' | 'y'>(zone.axis);

use<ErrorCode & PluginCode>(
  'BAD_OPTION',
  'INPUT_UNREADABLE',
  'INPUT_MALFORMED',
  'BAD_COORDINATES',
  'NOTHING_TO_DRAW',
  'OUTPUT_EXISTS',
  'OUTPUT_UNWRITABLE',
  'WORK_FOLDER',
  'QUEUE',
  'CANNOT_LISTEN',
  'BAD_TILESET',
);
use<DovetileError>(new NodeError('QUEUE', 'text'), new PluginError('QUEUE', 'text', { cause: 1 }));
use<ErrorCode>(new DovetileError('QUEUE', 'text').code);
// @ts-expect-error
use<ErrorCode>('NONE');

const inputs: Input[] = ['a.shp', { path: 'b.csv', layer: 'b' }, { geojson: point, layer: 'c' }];
const readOptions: ReadOptions = {
  crs: 'EPSG:2154',
  swapAxes: true,
  encoding: 'gbk',
  sourceLayers: ['a'],
  lonColumn: 'x',
  latColumn: 'y',
  geometryColumn: 'wkt',
  delimiter: ';',
  decimal: 'comma',
  textColumns: ['code'],
};
const rules: FeatureOptions & LayerOptions = {
  include: ['a'],
  exclude: ['b'],
  excludeAll: true,
  filter: ['has', 'a'],
  idProperty: 'id',
  generateIds: true,
  minZoomProperty: 'from',
  maxZoomProperty: 'to',
};
const featureOptions: FeatureOptions = { ...rules, layers: { a: { ...rules, minZoom: 1, maxZoom: 2 } } };
const outputOptions: OutputOptions = { tileFormat: 'mlt', name: 'a', description: 'b', attribution: 'c' };

/** Spreading an object checks none of its keys, so this does. */
type Takes<Options, Part> = keyof Part extends keyof Options ? true : false;
type Shaping = TileOptions & ReadOptions & FeatureOptions & OutputOptions;
use<Takes<BuildOptions, Shaping> & Takes<TileHandlerOptions, Shaping> & Takes<SourceOptions, TileOptions>>(true);
use<Takes<VerifyOptions, ReadOptions & FeatureOptions> & Takes<SimplifyFileOptions, SimplifyOptions & ReadOptions>>(
  true,
);

function onProgress(progress: BuildProgress): void {
  if (progress.stage === 'reading') use<number | boolean | undefined>(progress.fraction, progress.isOnDisk);
  if (progress.stage === 'pieces') use<string | number>(progress.step, progress.finished, progress.total);
  if (progress.stage === 'waiting') use<string>(progress.message);
  if (progress.stage === 'tiling') use<number>(progress.zoom, progress.maxZoom, progress.fraction);
  use<boolean>(progress.stage === 'joining', progress.stage === 'finishing');
}
const { signal } = new AbortController();
const buildOptions: BuildOptions = {
  ...tileOptions,
  ...readOptions,
  ...featureOptions,
  ...outputOptions,
  inputs,
  output: 'a.pmtiles',
  force: true,
  gzip: true,
  threads: 2,
  memory: 2 ** 30,
  tempDir: 'a',
  resume: true,
  redis: 'redis://localhost',
  workDir: 'b',
  signal,
  onProgress,
};
const summary: BuildSummary = await build(buildOptions);
const [zoom] = summary.zooms;
use<TilesetInfo>(summary);
use<number>(summary.outputBytes, summary.warnings.length, zoom.zoom, zoom.tiles, zoom.vertices, zoom.bytes);
use<number | boolean | undefined>(summary.pieces, zoom.largestTile?.bytes, zoom.tooManyHoles?.holes, zoom.isThinned);
// @ts-expect-error
await build({ inputs });

const verifyOptions: VerifyOptions = {
  tileset: 'a.pmtiles',
  inputs,
  key: 'id',
  minZoom: 0,
  maxZoom: 5,
  limitPixels: 1,
  pixelRatio: 2,
  snap: 1,
  fineLastZoom: true,
  onZoom: ({ digest }) => use<string>(digest),
};
const report: VerifyReport = await verify(verifyOptions);
const [checked] = report.zooms;
const [fault] = checked.faults;
use<boolean>(report.ok);
use<number>(
  checked.zoom,
  checked.tiles,
  checked.vertices,
  checked.limitPixels,
  checked.errorPixels,
  checked.seamPixels,
);
use<number | undefined>(checked.counts.torn, fault.longitude, fault.latitude, fault.pixels, fault.other?.id);
use<string>(fault.kind, fault.tile, fault.message, fault.feature.layer);

const fileOptions: SimplifyFileOptions = {
  input: inputs[0],
  output: 'a.topojson',
  force: true,
  signal,
  onStage: (stage) => use<string>(stage),
};
const simplified: SimplifySummary = await simplify(fileOptions);
use<number>(
  simplified.features,
  simplified.verticesBefore,
  simplified.verticesAfter,
  simplified.worstError,
  simplified.outputBytes,
);
use<string[]>(simplified.warnings);

const served: ServeInput[] = [...inputs, { path: 'a.pmtiles', name: 'a' }];
const handlerOptions: TileHandlerOptions = {
  inputs: served,
  watch: true,
  basePath: '/a',
  publicUrl: '/b',
  cacheSize: 1,
  maxAge: 1,
  threads: 1,
  onWarning: (message) => use<string>(message),
  onReload: (name) => use<string>(name),
};
const handler: TileHandler = await createTileHandler(handlerOptions);
use<string>(...handler.names);
use<Response>(await handler.fetch(new Request('http://localhost/')));
use<Promise<void>>(handler.listener({ rawHeaders: [] }, { statusCode: 200 }), handler.close());

declare const map: maplibregl.Map;
const data: SourceData = { a: point, b: 'b.geojson', c: new URL('http://localhost/'), d: new Blob([]) };
const sourceOptions: SourceOptions = {
  promoteId: { a: 'id' },
  generateId: true,
  attribution: 'a',
  fetchOptions: { credentials: 'include' },
  workerUrl: 'worker.js',
};
const source: DovetileSource = new DovetileSource(maplibregl, data, sourceOptions).addTo(map, 'a');
use<Promise<void>>(source.setData(point));
use<PluginInfo>(await source.getInfo());
source.remove();
// @ts-expect-error
source.setData(1);
