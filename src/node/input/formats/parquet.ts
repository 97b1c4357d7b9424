// GeoParquet 1.0 and 1.1, Parquet's own geometry types, and plain tables with coordinates.
import { type FileMetaData, parquetMetadataAsync, parquetSchema } from 'hyparquet';
import type { ReaderContext } from '../../../core/input/files/readers.ts';
import { explainNoColumn, explainNoGeometry, findGeometryColumns } from '../../../core/source/formats/columns.ts';
import { BadValue } from '../../../core/source/formats/exact-values.ts';
import { parseGeometryCell } from '../../../core/source/formats/geometry-cell.ts';
import {
  type BadFeature,
  type ByteSource,
  orBadFeature,
  type RawFeature,
  type RawLayer,
  Refusal,
} from '../../../core/source/formats/raw-layer.ts';
import type { ReadOptions } from '../../../core/source/formats/read-options.ts';
import { parseWkb } from '../../../core/source/formats/wkb.ts';
import { isObject } from '../../../core/source/geojson/check-feature.ts';
import type { Crs } from '../../../core/source/geojson/transform.ts';
import { parquetRows, type Row } from './parquet-rows.ts';
import { converterOf, unreadTypeOf, withoutRounding } from './parquet-values.ts';

interface GeoColumn {
  encoding?: string;
  edges?: string;
  crs?: Crs | null;
  covering?: { bbox?: { xmin?: string[] } };
}

interface GeoMetadata {
  primary_column?: string;
  columns?: Record<string, GeoColumn>;
}

const GEOARROW_TYPES = ['Point', 'LineString', 'Polygon', 'MultiPoint', 'MultiLineString', 'MultiPolygon'];
const SHAPED_NAME = /^(geom(etry)?|wk[bt])$/i;
const NO_GEOMETRY = { placing: [] as readonly string[], place: () => ({ geometry: null }) };

export async function readParquet(source: ByteSource, context: ReaderContext): Promise<RawLayer> {
  const { options, needs, leaveOut, keyColumn } = context;
  const file = {
    byteLength: source.size,
    slice: (start: number, end = source.size) => new Uint8Array(source.read(start, end - start)).buffer,
  };
  const metadata = await parquetMetadataAsync(file);
  const geo = geoMetadataOf(metadata);
  const { placing, place, ...ofLayer } = keyColumn === undefined ? planGeometry(metadata, geo, options) : NO_GEOMETRY;
  const ignored = keyColumn === undefined ? [] : shapedNamesOf(metadata, geo);
  const boxes = Object.values(geo.columns ?? {}).map((column) => column.covering?.bbox?.xmin?.[0]);
  const all = parquetSchema(metadata).children;
  const kept = all.flatMap((column) => {
    const { name } = column.element;
    if (boxes.includes(name) || placing.includes(name) || ignored.includes(name) || !needs(name)) return [];
    const type = unreadTypeOf(column);
    if (type)
      leaveOut(`the column "${name}" is of the type ${type}, and is left out; export it as text or as a number`);
    return type ? [] : name;
  });
  const converters = all.flatMap((column) => {
    const convert = converterOf(column);
    return convert ? { name: column.element.name, convert } : [];
  });

  const featureOf = (row: Row): RawFeature => {
    for (const { name, convert } of converters) if (!(row[name] instanceof BadValue)) row[name] = convert(row[name]);
    return { ...place(row), properties: Object.fromEntries(kept.map((name) => [name, row[name]])) };
  };
  if (placing.length + kept.length === 0) throw new Refusal(explainNoColumn(namesOf(metadata), keyColumn ?? ''));
  async function* features(): AsyncGenerator<RawFeature | BadFeature> {
    const raw = { ...metadata, schema: withoutRounding(parquetSchema(metadata)) };
    for await (const row of parquetRows(source, raw, { placing: [...placing], kept }))
      yield orBadFeature(() => featureOf(row));
  }
  return { ...ofLayer, count: Number(metadata.num_rows), features: features() };
}

function namesOf(metadata: FileMetaData): string[] {
  return parquetSchema(metadata).children.map(({ element }) => element.name);
}

function keyValue(metadata: FileMetaData, key: string): string | undefined {
  return metadata.key_value_metadata?.find((entry) => entry.key === key)?.value;
}

/** The file's `geo` metadata, or its like made from Parquet's own geometry types. */
function geoMetadataOf(metadata: FileMetaData): GeoMetadata {
  const text = keyValue(metadata, 'geo');
  if (text) return JSON.parse(text);
  const columns: Record<string, GeoColumn> = {};
  for (const { name, logical_type: type } of metadata.schema) {
    if (type?.type !== 'GEOMETRY' && type?.type !== 'GEOGRAPHY') continue;
    const crs = type.crs?.startsWith('projjson:') ? keyValue(metadata, type.crs.slice(9)) : type.crs;
    columns[name] = { crs: crs?.replace(/^srid:/, 'EPSG:'), edges: type.type === 'GEOGRAPHY' ? 'spherical' : 'planar' };
  }
  return { columns };
}

function shapedNamesOf(metadata: FileMetaData, geo: GeoMetadata): string[] {
  return geo.columns && Object.keys(geo.columns).length > 0
    ? Object.keys(geo.columns)
    : namesOf(metadata).filter((name) => SHAPED_NAME.test(name));
}

/** Which columns place a row, how, and in what system. */
function planGeometry(metadata: FileMetaData, geo: GeoMetadata, options: ReadOptions) {
  const header = namesOf(metadata);
  const marked = geo.primary_column ? [geo.primary_column] : Object.keys(geo.columns ?? {});
  const isShaped = (name: string) => (marked.length > 0 ? marked.includes(name) : SHAPED_NAME.test(name));
  const shaped = [...header.keys()].filter((i) => isShaped(header[i]));
  const found = findGeometryColumns(header, shaped, options);
  if (!found) throw new Refusal(explainNoGeometry(header, options));
  if ('geometry' in found) {
    const name = header[found.geometry];
    const { crs, encoding, edges = 'planar' } = geo.columns?.[name] ?? {};
    const place = (row: Row) => readGeometry(row[name], encoding);
    return { crs: crs ?? undefined, isSpherical: edges !== 'planar', placing: [name], place };
  }
  const placing = [header[found.lon], header[found.lat]];
  const place = (row: Row) => {
    const values = placing.map((name) => row[name]);
    const isEmpty = values.every((value) => value == null || Number.isNaN(value));
    return { geometry: isEmpty ? null : { type: 'Point', coordinates: values.map(toNumber) } };
  };
  return { placing, place };
}

function toNumber(value: unknown): number {
  return value == null || value === '' ? Number.NaN : Number(value);
}

function readGeometry(value: unknown, encoding = 'WKB'): Pick<RawFeature, 'geometry' | 'crs'> {
  if (value == null) return { geometry: null };
  if (value instanceof Uint8Array) return parseWkb(value);
  if (typeof value === 'string') return parseGeometryCell(value.trim());
  const type = GEOARROW_TYPES.find((name) => name.toLowerCase() === encoding.toLowerCase());
  if (!type) throw new Refusal(`the geometry is not in the encoding "${encoding}"; export it as WKB`);
  return { geometry: { type, coordinates: toCoordinates(value) } };
}

/** GeoArrow nests lists as GeoJSON does, with a struct for each position, and NaN for an empty point. */
function toCoordinates(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(toCoordinates);
  if (!isObject(value)) return value;
  return Number.isNaN(value.x) ? [] : [value.x, value.y];
}
