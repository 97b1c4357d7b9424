let isSharing = false;

/** Does some synchronous work whose lasting arrays are born on shared memory, so that threads need no copy of them. */
export function whileSharing<Result>(work: () => Result): Result {
  const before = isSharing;
  isSharing = true;
  try {
    return work();
  } finally {
    isSharing = before;
  }
}

/** For a large array that is a stage's result, and that other threads may come to read. */
export function lastingBuffer(bytes: number): ArrayBufferLike {
  return isSharing ? new SharedArrayBuffer(bytes) : new ArrayBuffer(bytes);
}

export function lastingFloats(length: number): Float64Array {
  return new Float64Array(lastingBuffer(8 * length));
}

export function lastingInts(length: number): Int32Array {
  return new Int32Array(lastingBuffer(4 * length));
}
