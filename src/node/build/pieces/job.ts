/** The steps of a build in pieces, in order. Each waits for all jobs of the one before. Progress reports name them. */
export const STEPS = [
  'sort',
  'gather',
  'heal',
  'join',
  'contribute',
  'show',
  'recut',
  'overlay',
  'simplify',
  'round',
  'assemble',
] as const;
export type Step = (typeof STEPS)[number];

/** One share of a step. All that it reads and writes is in the build's work folder. */
export interface Job {
  step: Step;
  /** Which piece, or which batch of input or of tiles. */
  part: number;
  /** Counts from 0, for a step that is run more than once. */
  pass: number;
  /** The steps after `join` are run for each attempt at some zooms. They count from 0, which may be left out. */
  attempt?: number;
}

/** Where jobs run: on this machine's threads, or on a queue's workers. */
export interface JobRunner {
  /** Runs jobs of one step in any order. Resolves when all have finished, and rejects if one cannot. */
  runAll(folder: string, jobs: Job[], onFinished: (count: number) => void): Promise<void>;
  /** Resolves once no job of this build is left to start. */
  close(): Promise<void>;
}

/** Unique in one build, and fit for a file's name. */
export function nameOfJob({ step, part, pass, attempt }: Job): string {
  return `${inAttempt(step, attempt)}-${pass}-${part}`;
}

/** The name that a step or a plan has in an attempt. */
export function inAttempt(name: string, attempt = 0): string {
  return attempt === 0 ? name : `${name}${attempt}`;
}
