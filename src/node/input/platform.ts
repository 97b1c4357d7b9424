import { createRequire } from 'node:module';
import { codePagesOf } from '../../core/input/files/code-pages.ts';
import type { Platform } from '../../core/input/files/platform.ts';
import { PORTABLE_READERS } from '../../core/input/files/readers.ts';
import { lookUpProjection } from './crs/geodesy.ts';
import { DiskBytes } from './formats/disk-bytes.ts';
import { gunzip } from './formats/gunzip.ts';

const require = createRequire(import.meta.url);

export const NODE: Platform = {
  readers: {
    ...PORTABLE_READERS,
    async *geopackage(file, context) {
      yield* (await import('./formats/geopackage.ts')).readGeoPackage(file, context);
    },
    async *parquet(file, context) {
      yield (await import('./formats/parquet.ts')).readParquet(await file.bytes(), context);
    },
    async *kml(file, context) {
      yield (await import('./formats/kml.ts')).readKml(file, context);
    },
    async *gpx(file, context) {
      yield (await import('./formats/gpx.ts')).readGpx(file, context);
    },
  },
  lookUpProjection,
  codePages: () =>
    codePagesOf(require('iconv-lite'), (bytes) => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length)),
  gunzip,
  keep: DiskBytes.keep,
  zipEntries: async (bytes) => (await import('./formats/zip-entries.ts')).zipEntries(bytes),
};
