import type { RawLayer } from '../../../core/source/formats/raw-layer.ts';
import type { ReadOptions } from '../../../core/source/formats/read-options.ts';
import type { InputFile } from './input-file.ts';
import type { Format } from './sniff.ts';

export interface ReaderContext {
  options: ReadOptions;
  /** The file's name is added. */
  warn(message: string, line?: number): void;
  /** Tells of a column, a side file or the like that is passed over. It throws if the reading is strict. */
  leaveOut(message: string): void;
  /** Whether a property is kept, or is read by an option. `layer` is for files that name theirs. */
  needs(property: string, layer?: string): boolean;
  isWanted(layer: string): boolean;
  /** Set where the file is read as a table to join, which needs no geometry. */
  keyColumn?: string;
}

type Reader = (file: InputFile, context: ReaderContext) => AsyncIterable<RawLayer>;

/** The formats that give raw layers. Each loads its code and libraries when it is first met. */
export const READERS: Record<Exclude<Format, 'json' | 'zip'>, Reader> = {
  async *csv(file, context) {
    yield (await import('./csv.ts')).readCsv(file, context);
  },
  async *shapefile(file, context) {
    yield (await import('./shapefile.ts')).readShapefile(file, context);
  },
  async *geopackage(file, context) {
    yield* (await import('./geopackage.ts')).readGeoPackage(file, context);
  },
  async *flatgeobuf(file) {
    yield (await import('../../../core/source/formats/flatgeobuf.ts')).readFlatGeobuf(await file.bytes());
  },
  async *parquet(file, context) {
    yield (await import('./parquet.ts')).readParquet(await file.bytes(), context);
  },
  async *kml(file, context) {
    yield (await import('./kml.ts')).readKml(file, context);
  },
  async *gpx(file, context) {
    yield (await import('./gpx.ts')).readGpx(file, context);
  },
};
