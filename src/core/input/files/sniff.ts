import { DovetileError } from '../../base/errors.ts';
import { NotSpatial } from '../../source/formats/raw-layer.ts';
import { latin1Of, textOf } from './bytes.ts';
import type { InputFile } from './input-file.ts';
import { endingOf } from './origin.ts';
import { isUtf8Name, markedEncoding } from './text.ts';

/** `json` is GeoJSON or TopoJSON, which may differ only at their ends. */
export type Format = 'json' | 'csv' | 'shapefile' | 'geopackage' | 'flatgeobuf' | 'parquet' | 'kml' | 'gpx' | 'zip';

export const TITLES: Record<Format, string> = {
  json: 'GeoJSON, TopoJSON',
  shapefile: 'Shapefile',
  geopackage: 'GeoPackage',
  flatgeobuf: 'FlatGeobuf',
  parquet: 'GeoParquet',
  kml: 'KML',
  gpx: 'GPX',
  csv: 'CSV',
  zip: 'zip',
};

const BINARY_FORMATS: { format: Format; title: string; starts: string[]; endings: string[] }[] = [
  { format: 'shapefile', title: 'a Shapefile', starts: ['\0\0\x27\x0a'], endings: ['shp'] },
  { format: 'geopackage', title: 'a GeoPackage', starts: ['SQLite format 3\0'], endings: ['gpkg'] },
  { format: 'flatgeobuf', title: 'FlatGeobuf 3', starts: ['fgb\x03fgb'], endings: ['fgb'] },
  { format: 'parquet', title: 'Parquet', starts: ['PAR1'], endings: ['parquet', 'geoparquet'] },
  { format: 'zip', title: 'a zip', starts: ['PK\x03\x04', 'PK\x05\x06'], endings: ['zip', 'shz', 'kmz'] },
];

const SHAPEFILE_PARTS = ['shx', 'dbf', 'prj', 'cpg', 'qix', 'sbn', 'sbx'];
const OTHER_ARCHIVES = ['BZh9', '\xfd7zXZ', '7z\xbc\xaf', 'Rar!', '\x28\xb5\x2f\xfd'];
export const SAVE_AS_CSV = 'this is a spreadsheet or another office document; save it as CSV';

/** Tells a file's format from its content. The ending serves only to say what is wrong with one that has none. */
export function formatOf(file: InputFile): Format {
  const { head, name, origin } = file;
  const bytes = latin1Of(head.subarray(0, 512));
  const starts = (start: string): boolean => bytes.startsWith(start);
  const ending = endingOf(origin.path);
  if (SHAPEFILE_PARTS.includes(ending)) {
    throw new NotSpatial(`${name} is one part of a Shapefile; name only the .shp, and its other parts are found`);
  }
  const binary = BINARY_FORMATS.find((candidate) => candidate.starts.some(starts));
  if (binary) return binary.format;

  const encoding = markedEncoding(head);
  const start = head.subarray(0, 1 << 14);
  const isForeign = encoding && !isUtf8Name(encoding);
  const decoded = isForeign ? file.context.platform.codePages().decode(start, encoding) : textOf(start);
  const text = decoded.replaceAll('\x1e', '').trimStart();
  if (/^(\{|\[\s*([{[\]]|$))/.test(text)) return 'json';
  // Exports leave a control character here and there in text. In packed data one byte in ten is one.
  const isBinary = (text.match(/(?![\s\x80-\x9f])\p{Cc}/gu)?.length ?? 0) > text.length / 25;
  const claimed = BINARY_FORMATS.find(({ endings }) => endings.includes(ending));
  if (text.startsWith('<')) return xmlFormatOf(text, file);
  if (claimed && (isBinary || !text.includes('\n'))) {
    const message = `${name} does not start as ${claimed.title} does; it is damaged, so export or download it again`;
    throw new DovetileError('INPUT_MALFORMED', message);
  }
  if (!isBinary) return text === '' ? 'json' : 'csv';

  if (starts('PMTiles')) throw new NotSpatial(`${name} is a tileset; name the data that it was made from`);
  if (starts('\xd0\xcf\x11\xe0')) throw new NotSpatial(`${name}: ${SAVE_AS_CSV}`);
  if (OTHER_ARCHIVES.some(starts) || bytes.startsWith('ustar', 257)) {
    throw new NotSpatial(`${name} is an archive other than zip or gzip; unpack it first`);
  }
  throw new NotSpatial(`${name} is in no format that Dovetile reads; ${adviseConverting(file)}`);
}

export function adviseConverting({ context }: InputFile): string {
  const formats = (Object.keys(TITLES) as Format[]).filter(
    (format) => format === 'json' || context.platform.readers[format],
  );
  const titles = formats.map((format) => TITLES[format]);
  return `convert it to ${titles.slice(0, -1).join(', ')} or ${titles.at(-1)}`;
}

/** By the root element. Some programs leave out KML's, and start with what it would hold. */
function xmlFormatOf(text: string, file: InputFile): Format {
  const root = /<(?:\w+:)?(\w+)/.exec(text.replace(/<!--.*?(-->|$)/gs, ''))?.[1] ?? '';
  if (root === 'gpx') return 'gpx';
  if (['kml', 'Document', 'Folder', 'Placemark'].includes(root)) return 'kml';
  throw new NotSpatial(
    `${file.name} is XML or a web page; if it is GML or other spatial data, ${adviseConverting(file)}`,
  );
}
