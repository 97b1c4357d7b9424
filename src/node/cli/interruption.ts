import { constants } from 'node:os';

const STOP_SIGNALS = ['SIGINT', 'SIGTERM'] as const;
const SIGNALS = [...STOP_SIGNALS, 'SIGHUP'] as const;

/** Holds back the signals that end a process for as long as it needs to clean up. */
export class Interruption {
  private readonly controller = new AbortController();
  private readonly onSignal = (name: NodeJS.Signals): void => this.controller.abort(name);
  private isDeferring = false;

  /** Aborted when a signal has been held back. */
  readonly signal = this.controller.signal;

  defer(): void {
    if (this.isDeferring) return;
    this.isDeferring = true;
    for (const name of SIGNALS) process.on(name, this.onSignal);
  }

  /** Ends the process by the signal that was held back, if any, so that a calling shell stops too. */
  release(): void {
    for (const name of SIGNALS) process.off(name, this.onSignal);
    this.isDeferring = false;
    if (!this.signal.aborted) return;
    const name: NodeJS.Signals = this.signal.reason;
    if (process.platform !== 'win32') process.kill(process.pid, name);
    // The first process of a container survives its own signal.
    process.exit(128 + constants.signals[name]);
  }
}

/** Waits to be told to stop. Only the first signal is caught, so that a second one ends the process at once. */
export function nextSignal(): Promise<void> {
  return new Promise((resolve) => {
    const onSignal = (): void => {
      for (const name of STOP_SIGNALS) process.off(name, onSignal);
      resolve();
    };
    for (const name of STOP_SIGNALS) process.on(name, onSignal);
  });
}
