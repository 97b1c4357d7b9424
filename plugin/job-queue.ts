import type { ChangedFeature } from '../src/core/tiler/live/live-tiler.ts';
import type { Edit } from './worker/edits.ts';

interface Caller<Result> {
  resolve(result: Result | Promise<Result>): void;
  reject(error: unknown): void;
}

export type LoadJob<Data> = { data: Data; done: Promise<void> } & Caller<void>;
export type EditJob = { edit: Edit } & Caller<ChangedFeature[]>;
/** It settles its caller's promise itself. */
export type QuestionJob = { ask(): Promise<void> };
type Job<Data> = LoadJob<Data> | EditJob | QuestionJob;

/** What waits for the worker, in the order of asking. It holds one load at most, since the last data wins. */
export class JobQueue<Data> {
  private jobs: Job<Data>[] = [];

  get hasLoad(): boolean {
    return this.jobs.some((job) => 'data' in job);
  }

  get hasChange(): boolean {
    return this.jobs.some((job) => !('ask' in job));
  }

  load(data: Data): Promise<void> {
    let caller!: Caller<void>;
    const done = new Promise<void>((resolve, reject) => {
      caller = { resolve, reject };
    });
    const earlier = this.jobs.findIndex((job) => 'data' in job);
    this.jobs.push({ data, done, ...caller });
    if (earlier >= 0) this.passOver(this.jobs.splice(earlier, 1)[0] as LoadJob<Data>, earlier);
    return done;
  }

  edit(edit: Edit): Promise<ChangedFeature[]> {
    return new Promise((resolve, reject) => this.jobs.push({ edit, resolve, reject }));
  }

  ask<Answer>(question: () => Promise<Answer>): Promise<Answer> {
    return new Promise((resolve, reject) => this.jobs.push({ ask: () => question().then(resolve, reject) }));
  }

  /** Edits in a row come together. */
  take(): LoadJob<Data> | EditJob[] | QuestionJob | undefined {
    const [first] = this.jobs;
    if (!first || !('edit' in first)) return this.jobs.shift() as LoadJob<Data> | QuestionJob | undefined;
    const end = this.jobs.findIndex((job) => !('edit' in job));
    return this.jobs.splice(0, end < 0 ? Infinity : end) as EditJob[];
  }

  /**
   * Lets the waiting load stand for one whose data will never show, and whose jobs start at `from`. Their edits have
   * nothing to change, and their questions are put to the later data.
   */
  passOver(load: LoadJob<Data>, from = 0): void {
    const later = this.jobs.findIndex((job) => 'data' in job);
    load.resolve((this.jobs[later] as LoadJob<Data>).done);
    const orphans = this.jobs.splice(from, later - from);
    for (const job of orphans) if ('edit' in job) job.resolve([]);
    this.jobs.splice(from + 1, 0, ...orphans.filter((job) => 'ask' in job));
  }
}
