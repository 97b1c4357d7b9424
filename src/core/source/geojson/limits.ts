// What input may ask of the program. Each limit is far above real data, and is stated in docs/inputs.md.

/** Of properties, of geometry collections and of the parts of a curve. Much more would overflow the stack. */
export const MAX_NESTING = 100;

/** Of one feature as it is stored, and of a whole TopoJSON. As arrays in memory it takes several times as much. */
export const MAX_FEATURE_BYTES = 250e6;

/** Of a KML or GPX file, which takes about thirty times as much in memory. */
export const MAX_XML_BYTES = 50e6;

/** Of one feature, in formats where a few bytes can stand for many positions. */
export const MAX_FEATURE_POSITIONS = 15e6;

/** How far compressed input may grow. A padded dBASE table grows a hundredfold, a zip bomb a thousandfold. */
export function maxUnpackedBytes(packedBytes: number): number {
  return 500e6 + 250 * packedBytes;
}

export const UNPACKED_LIMIT = '500 MB plus 250 times its packed size';
export const FEATURE_LIMIT = `${MAX_FEATURE_BYTES / 1e6} MB`;
