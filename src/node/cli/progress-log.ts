import type { BuildProgress } from '../build/summary.ts';
import { formatCount } from './summary-text.ts';

const REPEAT_MILLISECONDS = 30_000;

/** Progress for a file or a pipe: a line as each step of a build in pieces starts, and now and then while it lasts. */
export class ProgressLog {
  private readonly print: (line: string) => void;
  private last = { step: '', finished: 0, printedAt: 0 };

  constructor(print: (line: string) => void) {
    this.print = print;
  }

  show(progress: BuildProgress): void {
    if (progress.stage !== 'pieces') return;
    const { step, finished, total } = progress;
    const { last } = this;
    // A step that is run again counts from the start.
    const isNew = step !== last.step || finished < last.finished;
    const isDue = isNew || performance.now() - last.printedAt > REPEAT_MILLISECONDS;
    if (isDue) this.print(`Step ${step}: ${formatCount(finished)} of ${formatCount(total)} done`);
    this.last = { step, finished, printedAt: isDue ? performance.now() : last.printedAt };
  }

  clear(): void {}
}
