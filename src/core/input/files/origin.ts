import type { ByteSource } from '../../source/formats/raw-layer.ts';

/** Large enough to cost few calls, and small enough to parse between two turns of the event loop. */
export const CHUNK_BYTES = 1 << 19;

/** Where an input's bytes come from: a file, a pipe, a download, or an entry of a zip. */
export interface Origin {
  /** What messages call it. */
  name: string;
  /** Its path on disk or in its zip, with forward slashes, which gives it an ending and its layer a name. */
  path: string;
  /** The size of a file on disk, and 0 for the others. */
  size: number;
  chunks(): AsyncIterable<Uint8Array>;
  /** The file beside it that has another ending, in any case. */
  sibling(ending: string): Promise<Origin | undefined>;
  /** Set for a file on disk, which can be read anywhere and again. */
  disk?: {
    path: string;
    open(name: string): FileBytes;
    /** The content of a JSON file, in chunks that each overwrite the one before. */
    lentJson(): Iterable<Uint8Array>;
  };
}

export type NamedFile = Pick<Origin, 'name' | 'path'>;

/** A whole file's content, on disk or in memory. */
export interface FileBytes extends ByteSource {
  close(): void;
}

export function* chunksIn(bytes: ByteSource, start = 0, end = bytes.size): Generator<Uint8Array> {
  for (let at = start; at < end; at += CHUNK_BYTES) yield bytes.read(at, Math.min(CHUNK_BYTES, end - at));
}

export function baseNameOf(path: string): string {
  return /([^/]+)\/*$/.exec(path)?.[1] ?? path;
}

/** A file's name without its endings: `a.geojsonl.gz` and `a.geo.json` give `a`, and `a.v2.json` gives `a.v2`. */
export function layerNameOf(path: string): string {
  const name = baseNameOf(path);
  return name.replace(/\.gz$/i, '').replace(/(\.geo|\.topo)?\.[a-z][a-z\d]*$/i, '') || name;
}

/** A file's last ending in lower case, apart from `.gz`. */
export function endingOf(path: string): string {
  return /\.([a-z\d]+)$/.exec(path.toLowerCase().replace(/\.gz$/, ''))?.[1] ?? '';
}

/** Of `paths`, the one that differs from `path` in its ending, and failing that in its case too. */
export function findSibling(paths: string[], path: string, ending: string): string | undefined {
  const stemOf = (whole: string): string => whole.replace(/\.gz$/i, '').replace(/\.[a-z\d]+$/i, '');
  const others = paths.filter((other) => endingOf(other) === ending);
  return (
    others.find((other) => stemOf(other) === stemOf(path)) ??
    others.find((other) => stemOf(other).toLowerCase() === stemOf(path).toLowerCase())
  );
}
