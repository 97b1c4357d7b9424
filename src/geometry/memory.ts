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
export function lastingFloats(length: number): Float64Array {
  return isSharing ? new Float64Array(new SharedArrayBuffer(8 * length)) : new Float64Array(length);
}

export function lastingInts(length: number): Int32Array {
  return isSharing ? new Int32Array(new SharedArrayBuffer(4 * length)) : new Int32Array(length);
}
