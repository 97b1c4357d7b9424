/** One for the worker to make, and one for it to start on without waiting for the page. */
const MOST_RUNNING = 2;

/**
 * Holds tile requests back on the page, where they can still be cancelled. A busy worker reads its messages in order,
 * so it would make every tile that it was sent before it heard that one is no longer needed.
 */
export class TileQueue {
  private readonly waiting = new Set<() => void>();
  private running = 0;

  /** Runs the task in its turn. If the signal comes first, the task never runs and the promise rejects. */
  run<T>(task: () => Promise<T>, signal: AbortSignal): Promise<T> {
    return new Promise((resolve, reject) => {
      signal.throwIfAborted();
      const start = (): void => {
        task()
          .then(resolve, reject)
          .finally(() => {
            this.running--;
            this.advance();
          });
      };
      signal.addEventListener('abort', () => {
        this.waiting.delete(start);
        reject(signal.reason);
      });
      this.waiting.add(start);
      this.advance();
    });
  }

  private advance(): void {
    const [next] = this.waiting;
    if (!next || this.running >= MOST_RUNNING) return;
    this.waiting.delete(next);
    this.running++;
    next();
  }
}
