import type { Geodesy } from '../../src/core/input/crs/geodesy.ts';
import { joinBytes } from '../../src/core/input/files/bytes.ts';
import { checkWithin } from '../../src/core/input/files/damage.ts';
import type { FileBytes } from '../../src/core/input/files/origin.ts';
import type { Platform } from '../../src/core/input/files/platform.ts';
import { PORTABLE_READERS } from '../../src/core/input/files/readers.ts';
import { gunzip } from './chunks.ts';
import { importNow } from './parts.ts';

const GEODESY: Geodesy = {
  proj4: () => importNow(import('proj4')).default,
  geographicSystems: () => importNow(import('tables:geographic-systems')).default,
  projectedSystems: () => importNow(import('tables:projected-systems')).default,
  table: (name) => (name === 'codes' ? importNow(import('tables:codes')) : importNow(import('tables:datums'))).default,
};

/** Each import here is a part that is loaded when it is first needed. */
export const BROWSER: Platform = {
  readers: PORTABLE_READERS,
  lookUpProjection: (crs) =>
    importNow(import('../../src/core/input/crs/projection.ts')).projectionOrCause(GEODESY, crs),
  codePages: () => importNow(import('./code-pages.ts')).CODE_PAGES,
  gunzip,
  keep,
  zipEntries: async (bytes) => (await import('./zip-entries.ts')).zipEntries(bytes),
};

async function keep(chunks: AsyncIterable<Uint8Array>, name: string): Promise<FileBytes> {
  const all: Uint8Array[] = [];
  for await (const chunk of chunks) all.push(chunk);
  const bytes = joinBytes(all.splice(0));
  return {
    size: bytes.length,
    read(offset, length) {
      checkWithin(bytes.length, offset, length, name);
      return bytes.subarray(offset, offset + length);
    },
    close() {},
  };
}
