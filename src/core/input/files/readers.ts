import { NotSpatial, type RawLayer } from '../../source/formats/raw-layer.ts';
import type { ReadOptions } from '../../source/formats/read-options.ts';
import type { InputFile } from './input-file.ts';
import { adviseConverting, type Format, TITLES } from './sniff.ts';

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
export type Readers = Partial<Record<Format, Reader>>;

/** Those that need nothing of Node. */
export const PORTABLE_READERS = {
  async *csv(file, context) {
    yield (await import('./csv.ts')).readCsv(file, context);
  },
  async *shapefile(file, context) {
    yield (await import('./shapefile.ts')).readShapefile(file, context);
  },
  async *flatgeobuf(file) {
    yield (await import('../../source/formats/flatgeobuf.ts')).readFlatGeobuf(await file.bytes());
  },
} satisfies Readers;

/** Throws if the platform has no reader for the format. */
export function layersIn(file: InputFile, format: Format, context: ReaderContext): AsyncIterable<RawLayer> {
  const reader = file.context.platform.readers[format];
  if (reader) return reader(file, context);
  const cause = `${file.name} is ${TITLES[format]}, which is not read in a browser`;
  throw new NotSpatial(`${cause}; build a tileset from it with the command line, or ${adviseConverting(file)}`);
}
