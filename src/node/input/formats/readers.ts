import type { RawLayer } from '../../../core/source/formats/raw-layer.ts';
import type { ReadOptions } from '../../../core/source/formats/read-options.ts';
import type { InputFile } from './input-file.ts';
import type { Format } from './sniff.ts';

export interface ReaderContext {
  options: ReadOptions;
  /** The file's name is added. */
  warn(message: string, line?: number): void;
}

type Reader = (file: InputFile, context: ReaderContext) => AsyncIterable<RawLayer>;

/** The formats that give raw layers. Each loads its code and libraries when it is first met. */
export const READERS: Record<Exclude<Format, 'json' | 'zip'>, Reader> = {
  async *csv(file, context) {
    yield* (await import('./csv.ts')).readCsv(file, context);
  },
  async *shapefile(file, context) {
    yield* (await import('./shapefile.ts')).readShapefile(file, context);
  },
  async *geopackage(file) {
    yield* (await import('./geopackage.ts')).readGeoPackage(file);
  },
  async *flatgeobuf(file) {
    yield (await import('../../../core/source/formats/flatgeobuf.ts')).readFlatGeobuf(await file.bytes());
  },
  async *parquet(file, { options }) {
    yield (await import('./parquet.ts')).readParquet(await file.bytes(), options);
  },
};
