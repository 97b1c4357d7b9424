import { DovetileError } from '../../../core/base/errors.ts';
import { NotSpatial, type RawLayer } from '../../../core/source/formats/raw-layer.ts';
import type { ReadOptions } from '../../../core/source/formats/read-options.ts';
import { TileValues } from '../../../core/source/formats/tile-values.ts';
import { type CheckedFeature, checkFeature } from '../../../core/source/geojson/check-feature.ts';
import { readGeoJson } from '../../../core/source/geojson/read-geojson.ts';
import type { TransformFor } from '../../../core/source/geojson/transform.ts';
import { guarded, type PlaceOf, refuseDamaged } from './damage.ts';
import { layerNameOf } from './input.ts';
import { type FileContext, InputFile } from './input-file.ts';
import { endingOf, lentChunks, type Origin } from './origin.ts';
import { READERS } from './readers.ts';
import { formatOf } from './sniff.ts';
import { foreignEncoding, utf8Chunks } from './text.ts';

/** Statistics offices zip their zips. */
const MAX_ZIP_DEPTH = 3;
/** A file of any other kind within a zip is one layer, and is not opened unless that is wanted. */
const MAY_HOLD_LAYERS = ['zip', 'gpkg', 'topojson', 'json'];
const FEATURES_BETWEEN_PAUSES = 64;

/** Where the layers of one input go. */
export interface InputSink extends FileContext {
  options: ReadOptions;
  transformFor: TransformFor;
  /** Whether a layer that is named within the input is to be read. */
  isWanted(layer: string): boolean;
  /** See `FeatureHooks`. */
  takesTurn?(bytes: number): boolean;
  borrowsGeometry?: boolean;
  /** Whether any of this input was left to another reader. */
  hasSkipped(): boolean;
  /** Starts a layer, and gives the function that takes its features. */
  openLayer(layer: string): (feature: CheckedFeature) => void;
  /** Told what share of a layer has been read, where its size is known. */
  onProgress(fraction: number): void;
  onWarning(message: string): void;
}

/** Reads a file of any format, and every file in it if it is a zip. */
export async function readOrigin(origin: Origin, sink: InputSink, zipDepth = 0): Promise<void> {
  const file = await InputFile.open(origin, sink);
  const place: PlaceOf = (line) => (line ? `${file.name}, line ${line}` : file.name);
  try {
    const format = formatOf(file);
    if (format === 'json') return await readJson(file, sink, zipDepth > 0);
    if (sink.takesTurn?.(Infinity) === false) return;
    if (format === 'zip') return await readZip(file, { ...sink, takesTurn: undefined }, zipDepth + 1);
    const warn = (message: string, line?: number) => sink.onWarning(`${place(line)}: ${message}`);
    const layers = READERS[format](file, { options: sink.options, warn });
    for await (const layer of guarded(layers, place)) await readLayer(layer, file, sink);
  } finally {
    await file.close();
  }
}

async function readZip(file: InputFile, sink: InputSink, zipDepth: number): Promise<void> {
  if (zipDepth > MAX_ZIP_DEPTH) {
    throw new DovetileError('INPUT_MALFORMED', `${file.name}: zips are nested over ${MAX_ZIP_DEPTH} deep; unpack them`);
  }
  const { dataInZip } = await import('./zip.ts');
  const entries = await dataInZip(file).catch((error) => refuseDamaged(error, () => file.name));
  const others: NotSpatial[] = [];
  for (const entry of entries) {
    if (!MAY_HOLD_LAYERS.includes(endingOf(entry.path)) && !sink.isWanted(layerNameOf(entry.path))) continue;
    await readOrigin(entry, sink, zipDepth).catch((error) => {
      if (!(error instanceof NotSpatial)) throw error;
      others.push(error);
    });
  }
  if (others.length === entries.length) throw others[0];
  for (const { message } of others) sink.onWarning(`left out ${message}`);
}

async function readJson(file: InputFile, sink: InputSink, isInZip: boolean): Promise<void> {
  const name = layerNameOf(file.origin.path);
  const topologies: Record<string, unknown>[] = [];
  let onFeature: ((feature: CheckedFeature) => void) | undefined;
  // The layer is opened only at its first feature, since a topology has layers of its own.
  const openLayer = () => (!isInZip || sink.isWanted(name) ? sink.openLayer(name) : () => {});
  const { transformFor, takesTurn, borrowsGeometry, onWarning } = sink;
  await readGeoJson(jsonChunks(file, sink), file.name, {
    transformFor,
    takesTurn,
    borrowsGeometry,
    onWarning,
    onTopology: (topology) => topologies.push(topology),
    onFeature(feature) {
      onFeature ??= openLayer();
      onFeature(feature);
    },
  }).catch((error) => {
    const isMetadata = isInZip && !onFeature && endingOf(file.origin.path) === 'json' && !looksSpatial(file.head);
    throw isMetadata && error instanceof DovetileError ? new NotSpatial(`${file.name}, which is not GeoJSON`) : error;
  });
  if (!onFeature && topologies.length === 0 && !sink.hasSkipped()) openLayer();

  for (const topology of topologies) {
    const { readTopology } = await import('../../../core/source/formats/topojson.ts');
    for await (const layer of guarded(readTopology(topology), () => file.name)) await readLayer(layer, file, sink);
  }
}

/** A chunk holds only until the next is asked for. */
async function* jsonChunks(file: InputFile, sink: InputSink): AsyncGenerator<Uint8Array> {
  const { encoding } = sink.options;
  if (!file.plainPath || foreignEncoding(file, encoding)) return yield* utf8Chunks(file, encoding);
  let readBytes = 0;
  for (const chunk of lentChunks(file.origin)) {
    await sink.pause();
    yield chunk;
    readBytes += chunk.length;
    sink.onProgress(readBytes / (file.origin.size || 1));
  }
}

function looksSpatial(head: Buffer): boolean {
  return /"(Feature|FeatureCollection|Topology|coordinates)"/.test(head.toString('latin1').replaceAll('\0', ''));
}

async function readLayer({ name, crs, count, features }: RawLayer, file: InputFile, sink: InputSink): Promise<void> {
  if (name !== undefined && !sink.isWanted(name)) return;
  const onFeature = sink.openLayer(name || layerNameOf(file.origin.path));
  const layerPlace = name === undefined ? file.name : `${file.name}, layer "${name}"`;
  const values = new TileValues();
  let n = 0;
  const placeOf: PlaceOf = (line) => `${layerPlace}, ${line ? `line ${line}` : `feature ${n + 1}`}`;
  for await (const raw of guarded(features, placeOf)) {
    const place = () => placeOf(raw.line);
    const feature = values.featureOf(raw, (message) => sink.onWarning(`${place()}: ${message}`));
    onFeature(checkFeature(feature, place, sink.transformFor(raw.crs ?? crs, place)));
    if (++n % FEATURES_BETWEEN_PAUSES > 0) continue;
    if (count) sink.onProgress(n / count);
    await sink.pause();
  }
}
