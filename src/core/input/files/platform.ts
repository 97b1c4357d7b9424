import type { ProjectionOrCause } from '../crs/projection.ts';
import type { FileBytes } from './origin.ts';
import type { Readers } from './readers.ts';

/** What reading asks of Node or of a browser. All else is the same in both. */
export interface Platform {
  /** The formats that can be read here, besides JSON and zip. */
  readers: Readers;
  lookUpProjection: ProjectionOrCause;
  /** It is loaded when it is first asked for. */
  codePages(): CodePages;
  /** Throws a `DovetileError` if the data is damaged. */
  gunzip(chunks: AsyncIterable<Uint8Array>, name: string): AsyncIterable<Uint8Array>;
  /** Stores a stream, so that it can be read anywhere and again. */
  keep(chunks: AsyncIterable<Uint8Array>, name: string): Promise<FileBytes>;
  zipEntries(zip: FileBytes): Promise<ZipEntry[]>;
}

/** What is used of iconv-lite. TextDecoder lacks the DOS code pages of dBASE tables, and in Node 20 takes windows-1252 for Latin-1. */
export interface CodePages {
  has(encoding: string): boolean;
  decode(bytes: Uint8Array, encoding: string): string;
  /** For text in chunks. */
  decoderOf(encoding: string): { write(bytes: Uint8Array): string; end(): string | undefined };
}

export interface ZipEntry {
  /** As the zip says that it is to be decoded, and as it is stored. */
  path: string;
  pathBytes: Uint8Array;
  size: number;
  isEncrypted: boolean;
  /** Whether it is stored as it is, or deflated. */
  hasUsualMethod: boolean;
  /** Throws if the content goes past its size, or does not fit its checksum. */
  chunks(): AsyncIterable<Uint8Array>;
}
