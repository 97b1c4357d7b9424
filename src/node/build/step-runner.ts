import type { Claim } from './pieces/claim.ts';
import type { Job, JobRunner, Step } from './pieces/job.ts';
import type { MemoryPlan } from './pieces/memory-plan.ts';
import type { Batch } from './pieces/plans.ts';
import type { WorkFolder } from './pieces/work-folder.ts';
import type { BuildProgress } from './summary.ts';

type Turn = Pick<Job, 'attempt'> & { pass?: number };

/** Runs the jobs of one step at a time, but for those that an earlier run of the build has done. */
export class StepRunner {
  readonly folder: WorkFolder;
  readonly checkClaim: () => void;
  private readonly runner: JobRunner;
  private readonly memory: MemoryPlan;
  private readonly weights: number[];
  private readonly onProgress: (progress: BuildProgress) => void;

  /** `weights` are the pieces'. */
  constructor(
    { folder, check }: Claim,
    runner: JobRunner,
    memory: MemoryPlan,
    weights: number[],
    onProgress: (progress: BuildProgress) => void,
  ) {
    this.folder = folder;
    this.checkClaim = check;
    this.runner = runner;
    this.memory = memory;
    this.weights = weights;
    this.onProgress = onProgress;
  }

  /** Runs a step for each piece. */
  run(step: Step, turn: Turn = {}): Promise<Job[]> {
    return this.runParts(
      step,
      this.weights.map((weight) => weight > this.memory.threadWeight),
      turn,
    );
  }

  assemble(batches: Batch[], turn: Turn): Promise<Job[]> {
    return this.runParts(
      'assemble',
      batches.map(({ bytes }) => bytes > this.memory.threadBatchBytes),
      turn,
    );
  }

  /** Returns the step's jobs, all done. The parts that are too heavy for one thread's share of memory run alone. */
  async runParts(step: Step, isHeavy: boolean[], turn: Turn = {}): Promise<Job[]> {
    const jobs = isHeavy.map((_, part): Job => ({ step, part, pass: 0, ...turn }));
    const left = jobs.filter((job) => !this.folder.has(job));
    const total = jobs.length;
    let done = total - left.length;
    const report = (count: number): void => this.onProgress({ stage: 'pieces', step, finished: done + count, total });
    report(0);
    const heavy = left.filter(({ part }) => isHeavy[part]);
    for (const some of [...heavy.map((job) => [job]), left.filter(({ part }) => !isHeavy[part])]) {
      if (some.length > 0) await this.runner.runAll(this.folder.path, some, report).finally(this.checkClaim);
      done += some.length;
    }
    return jobs;
  }

  jobsOf(step: Step): Job[] {
    return this.weights.map((_, part) => ({ step, part, pass: 0 }));
  }

  reportsOf<Report>(jobs: Job[], record: string): Report[] {
    return jobs.map((job) => this.folder.get<Report>(job, record));
  }
}
