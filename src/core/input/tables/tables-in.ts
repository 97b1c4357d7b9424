import { DovetileError } from '../../base/errors.ts';
import { Omissions } from '../../base/omissions.ts';
import { TableBuilder } from '../../source/features/join/table.ts';
import { NotSpatial, type RawLayer } from '../../source/formats/raw-layer.ts';
import type { ReadOptions } from '../../source/formats/read-options.ts';
import { TileValues } from '../../source/formats/tile-values.ts';
import { readGeoJson } from '../../source/geojson/read-geojson.ts';
import { guarded, type PlaceOf, refuseDamaged } from '../files/damage.ts';
import { type FileContext, InputFile } from '../files/input-file.ts';
import { checkZipDepth, contextOf, MAY_HOLD_LAYERS } from '../files/input-reader.ts';
import { endingOf, layerNameOf, type Origin } from '../files/origin.ts';
import { layersIn } from '../files/readers.ts';
import { readDbf } from '../files/shapefile.ts';
import { formatOf } from '../files/sniff.ts';
import { utf8Chunks } from '../files/text.ts';

export interface TableSearch extends FileContext {
  options: ReadOptions;
  keyColumn: string;
  needs(column: string): boolean;
  /** Asked of each table that has a name within its file. */
  isWanted(layer: string): boolean;
}

export interface FoundTable {
  layer: string;
  rows: TableBuilder;
  /** They matter only if this is the table that is joined. */
  warnings: string[];
}

/** The tables of a file, and of every file in it if it is a zip. Geometry is passed over. */
export async function tablesIn(origin: Origin, search: TableSearch, zipDepth = 0): Promise<FoundTable[]> {
  const file = await InputFile.open(origin, search);
  const place: PlaceOf = (line) => (line ? `${file.name}, line ${line}` : file.name);
  const warnings: string[] = [];
  const onWarning = (warning: string): unknown => warnings.push(warning);
  try {
    const format = endingOf(origin.path) === 'dbf' ? 'dbf' : formatOf(file);
    if (format === 'zip') return await tablesInZip(file, search, zipDepth + 1);
    if (format === 'json') return await tablesInJson(file, search);
    const sink = { ...search, onWarning, needs: (_: string, column: string) => search.needs(column) };
    const context = { ...contextOf(file, sink, place), keyColumn: search.keyColumn };
    const layers =
      format === 'dbf' || format === 'shapefile' ? readDbf(file, context) : layersIn(file, format, context);
    return await tablesOf(guarded(layers, place), file, search, warnings);
  } finally {
    await file.close();
  }
}

async function tablesInZip(file: InputFile, search: TableSearch, zipDepth: number): Promise<FoundTable[]> {
  checkZipDepth(file, zipDepth);
  const { dataInZip } = await import('../files/zip.ts');
  const { data, copies } = await dataInZip(file, true).catch((error) => refuseDamaged(error, () => file.name));
  const found: FoundTable[] = [];
  const others: DovetileError[] = [];
  for (const entry of data.length > 0 ? data : copies) {
    if (!MAY_HOLD_LAYERS.includes(endingOf(entry.path)) && !search.isWanted(layerNameOf(entry.path))) continue;
    try {
      found.push(...(await tablesIn(entry, search, zipDepth)));
    } catch (error) {
      const mayBeMetadata = error instanceof DovetileError && endingOf(entry.path) === 'json';
      if (!(error instanceof NotSpatial) && !mayBeMetadata) throw error;
      others.push(error);
    }
  }
  if (others.length > 0 && !found.some(({ rows }) => rows.has(search.keyColumn))) throw others[0];
  return found;
}

async function tablesInJson(file: InputFile, search: TableSearch): Promise<FoundTable[]> {
  const rows = new TableBuilder(file.name);
  const warnings: string[] = [];
  const topologies: Record<string, unknown>[] = [];
  await readGeoJson(utf8Chunks(file, search.options.encoding), file.name, {
    isTable: true,
    strict: search.options.strict,
    needs: search.needs,
    onWarning: (warning) => warnings.push(warning),
    onTopology: (topology) => topologies.push(topology),
    onFeature: ({ properties, id }) => rows.add(properties, id),
  });
  if (topologies.length === 0) return [{ layer: layerNameOf(file.origin.path), rows, warnings }];
  const { readTopology } = await import('../../source/formats/topojson.ts');
  const found: FoundTable[] = [];
  for (const topology of topologies) {
    found.push(
      ...(await tablesOf(
        guarded(readTopology(topology), () => file.name),
        file,
        search,
        [],
      )),
    );
  }
  return found;
}

/** `warnings` is where the reader of the layers puts its own. */
async function tablesOf(layers: AsyncIterable<RawLayer>, file: InputFile, search: TableSearch, warnings: string[]) {
  const found: FoundTable[] = [];
  for await (const layer of layers) {
    if (layer.name !== undefined && !search.isWanted(layer.name)) continue;
    const name = layer.name === undefined ? file.name : `${file.name}, layer "${layer.name}"`;
    const rows = await rowsOf(layer, name, search, (warning) => warnings.push(warning));
    found.push({ layer: layer.name ?? layerNameOf(file.origin.path), rows, warnings: warnings.splice(0) });
  }
  return found;
}

async function rowsOf(layer: RawLayer, name: string, search: TableSearch, warn: (message: string) => void) {
  const rows = new TableBuilder(name);
  const omissions = new Omissions(name, { strict: search.options.strict, warn });
  let n = 0;
  let ownLine: number | undefined;
  const spot = (line = ownLine): string => (line ? `line ${line}` : `row ${n + 1}`);
  const place: PlaceOf = (line) => `${name}, ${spot(line)}`;
  const values = new TileValues({
    needs: search.needs,
    onChange: (message) => warn(`${place()}: ${message}`),
    onLoss: (column, cause) => omissions.leaveOutValue(column, cause, spot),
  });
  for await (const raw of guarded(layer.features, place)) {
    ownLine = raw.line;
    try {
      if ('fault' in raw) refuseDamaged(raw.fault, place, 'the row is damaged');
      const { id } = values.featureOf(raw);
      rows.add(raw.properties, id, raw.line);
      omissions.keepFeature();
    } catch (error) {
      omissions.leaveOutFeature(error, spot());
    }
    ownLine = undefined;
    if (++n % 1024 === 0) await search.pause();
  }
  omissions.end('row');
  return rows;
}
