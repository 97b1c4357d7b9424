import { extname } from 'node:path';
import { DovetileError } from '../../../core/base/errors.ts';
import { FolderWriter } from './folder-writer.ts';
import { MbtilesWriter } from './mbtiles-writer.ts';
import { PmtilesWriter } from './pmtiles-writer.ts';
import type { TileWriter, WriterOptions } from './tile-writer.ts';

export interface Format {
  isFolder: boolean;
  /** Whether tiles are gzipped unless the user says otherwise. */
  gzip: boolean;
  Writer: new (path: string, options: WriterOptions) => TileWriter;
}

const FORMAT_BY_ENDING = new Map<string, Format>([
  ['', { isFolder: true, gzip: false, Writer: FolderWriter }],
  ['.pmtiles', { isFolder: false, gzip: true, Writer: PmtilesWriter }],
  ['.mbtiles', { isFolder: false, gzip: true, Writer: MbtilesWriter }],
]);

/** The format that an output's name asks for. An unknown ending is refused, since it may come to mean a format. */
export function formatOf(path: string): Format {
  const ending = /[/\\]$/.test(path) ? '' : extname(path).toLowerCase();
  const format = FORMAT_BY_ENDING.get(ending);
  if (format) return format;
  const remedy = 'end it in .pmtiles or .mbtiles for an archive, or in / for a folder of tiles';
  throw new DovetileError('BAD_OPTION', `the output ${path} has the unknown ending ${ending}; ${remedy}`);
}
