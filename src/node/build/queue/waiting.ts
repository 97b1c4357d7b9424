/** Whether a promise is fulfilled in time. Its rejection is passed on, and so is the signal's reason. */
export function settlesWithin(promise: Promise<unknown>, milliseconds: number, signal?: AbortSignal): Promise<boolean> {
  let timer: NodeJS.Timeout;
  let onAbort: () => void;
  return new Promise<boolean>((resolve, reject) => {
    promise.then(() => resolve(true), reject);
    timer = setTimeout(resolve, milliseconds, false);
    onAbort = () => reject(signal?.reason);
    signal?.addEventListener('abort', onAbort);
    signal?.throwIfAborted();
  }).finally(() => {
    clearTimeout(timer);
    signal?.removeEventListener('abort', onAbort);
  });
}

const REPEAT_MS = 60_000;

/** Passes a notice on, unless the same one was passed on within the last minute. */
export function withoutRepeats(onNotice?: (message: string) => void): (message: string) => void {
  const recent = new Set<string>();
  return (message) => {
    if (recent.has(message)) return;
    recent.add(message);
    setTimeout(() => recent.delete(message), REPEAT_MS).unref();
    onNotice?.(message);
  };
}
