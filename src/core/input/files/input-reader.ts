import { DovetileError } from '../../base/errors.ts';
import { Omissions } from '../../base/omissions.ts';
import { NotSpatial, type RawLayer } from '../../source/formats/raw-layer.ts';
import type { CheckedFeature } from '../../source/geojson/check-feature.ts';
import { readGeoJson } from '../../source/geojson/read-geojson.ts';
import { latin1Of } from './bytes.ts';
import { guarded, type PlaceOf, refuseDamaged } from './damage.ts';
import { InputFile } from './input-file.ts';
import type { InputSink } from './input-sink.ts';
import { endingOf, layerNameOf, type NamedFile, type Origin } from './origin.ts';
import { layersIn, type ReaderContext } from './readers.ts';
import { formatOf } from './sniff.ts';
import { foreignEncoding, utf8Chunks } from './text.ts';

/** Statistics offices zip their zips. */
const MAX_ZIP_DEPTH = 3;
/** A file of any other kind within a zip is one layer, and is not opened unless that is wanted. */
export const MAY_HOLD_LAYERS = ['zip', 'kmz', 'gpkg', 'topojson', 'json'];

/** Reads a file of any format, and every file in it if it is a zip. */
export async function readOrigin(origin: Origin, sink: InputSink, zipDepth = 0): Promise<void> {
  const file = await InputFile.open(origin, sink);
  const place: PlaceOf = (line) => (line ? `${file.name}, line ${line}` : file.name);
  try {
    const format = formatOf(file);
    if (format === 'json') return await readJson(file, sink, zipDepth > 0);
    if (sink.takesTurn?.(Infinity) === false) return;
    if (format === 'zip') return await readZip(file, { ...sink, takesTurn: undefined }, zipDepth + 1);
    await readLayers(guarded(layersIn(file, format, contextOf(file, sink, place)), place), origin, sink);
  } finally {
    await file.close();
  }
}

export function contextOf(
  file: InputFile,
  sink: Pick<InputSink, 'options' | 'isWanted' | 'onWarning' | 'needs'>,
  place: PlaceOf,
): ReaderContext {
  const { options, isWanted, onWarning } = sink;
  const omissions = new Omissions(file.name, { strict: options.strict, warn: onWarning });
  const ownLayer = layerNameOf(file.origin.path);
  return {
    options,
    isWanted,
    warn: (message, line) => onWarning(`${place(line)}: ${message}`),
    leaveOut: (message) => omissions.leaveOutPart(message),
    needs: (property, layer = ownLayer) => sink.needs(layer, property),
  };
}

export function checkZipDepth(file: InputFile, zipDepth: number): void {
  if (zipDepth > MAX_ZIP_DEPTH) {
    throw new DovetileError('INPUT_MALFORMED', `${file.name}: zips are nested over ${MAX_ZIP_DEPTH} deep; unpack them`);
  }
}

async function readZip(file: InputFile, sink: InputSink, zipDepth: number): Promise<void> {
  checkZipDepth(file, zipDepth);
  const { dataInZip } = await import('./zip.ts');
  const { data, copies } = await dataInZip(file).catch((error) => refuseDamaged(error, () => file.name));
  const others: NotSpatial[] = [];
  const readEntries = async (entries: Origin[]): Promise<void> => {
    for (const entry of entries) {
      if (!MAY_HOLD_LAYERS.includes(endingOf(entry.path)) && !sink.isWanted(layerNameOf(entry.path))) continue;
      await readOrigin(entry, sink, zipDepth).catch((error) => {
        if (!(error instanceof NotSpatial)) throw error;
        others.push(error);
      });
    }
  };
  await readEntries(data);
  if (others.length === data.length) await readEntries(copies);
  else
    for (const { name } of copies)
      sink.onWarning(`left out ${name}, as it may be a copy of the zip's other data; to read it, unpack it`);
  if (others.length === data.length + copies.length) throw others[0];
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
    strict: sink.options.strict,
    needs: (property) => sink.needs(name, property),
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

  for (const topology of topologies) await readTopoJson(topology, file.origin, sink);
}

export async function readTopoJson(topology: Record<string, unknown>, file: NamedFile, sink: InputSink): Promise<void> {
  const { readTopology } = await import('../../source/formats/topojson.ts');
  await readLayers(
    guarded(readTopology(topology), () => file.name),
    file,
    sink,
  );
}

async function readLayers(layers: AsyncIterable<RawLayer>, file: NamedFile, sink: InputSink): Promise<void> {
  const { readLayer } = await import('./read-layer.ts');
  for await (const layer of layers) await readLayer(layer, file, sink);
}

/** A chunk holds only until the next is asked for. */
async function* jsonChunks(file: InputFile, sink: InputSink): AsyncGenerator<Uint8Array> {
  const { encoding } = sink.options;
  if (!file.plain || foreignEncoding(file, encoding)) return yield* utf8Chunks(file, encoding);
  let readBytes = 0;
  for (const chunk of file.plain.lentJson()) {
    await sink.pause();
    yield chunk;
    readBytes += chunk.length;
    sink.onProgress(readBytes / (file.origin.size || 1));
  }
}

function looksSpatial(head: Uint8Array): boolean {
  return /"(Feature|FeatureCollection|Topology|coordinates)"/.test(latin1Of(head).replaceAll('\0', ''));
}
