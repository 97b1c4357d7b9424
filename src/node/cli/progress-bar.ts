import type { BuildProgress } from '../build/summary.ts';

const BAR_CELLS = 30;
const CLEAR_LINE = '\r\x1b[K';

interface Terminal {
  columns?: number;
  write(text: string): unknown;
}

/** One line of a terminal, drawn again whenever its text changes. */
export class ProgressBar {
  private readonly terminal: Terminal;
  private shown = '';

  constructor(terminal: Terminal) {
    this.terminal = terminal;
  }

  show(progress: BuildProgress): void {
    // A line that wraps cannot be cleared.
    this.draw(lineFor(progress).slice(0, (this.terminal.columns || 80) - 1));
  }

  clear(): void {
    this.draw('');
  }

  private draw(line: string): void {
    if (line !== this.shown) this.terminal.write(CLEAR_LINE + line);
    this.shown = line;
  }
}

function lineFor(progress: BuildProgress): string {
  switch (progress.stage) {
    case 'reading':
      return barFor('Reading', progress.fraction);
    case 'joining':
      return 'Finding shared borders…';
    case 'pieces':
      return `${barFor(`Step ${progress.step}`, progress.finished / (progress.total || 1))} of ${progress.total}`;
    case 'waiting':
      return 'Waiting…';
    case 'tiling':
      return barFor(`Zoom ${progress.zoom} of ${progress.maxZoom}`, progress.fraction);
    case 'finishing':
      return 'Finishing…';
  }
}

function barFor(label: string, fraction: number): string {
  const bar = '█'.repeat(Math.round(fraction * BAR_CELLS)).padEnd(BAR_CELLS, '░');
  return `${label.padEnd(14)}${bar} ${Math.round(fraction * 100)}%`;
}
