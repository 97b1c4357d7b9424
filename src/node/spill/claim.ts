// Which work folder a build has, and whether it takes over what an earlier build left there.
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, rmSync } from 'node:fs';
import { hostname } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { DovetileError } from '../../errors.ts';
import type { Output } from '../output.ts';
import { type Fingerprint, mismatchOf } from './fingerprint.ts';
import { getPlan } from './plans.ts';
import { WorkFolder } from './work-folder.ts';

interface Owner {
  host: string;
  pid: number;
}

const heldByThisProcess = new Set<string>();

/** One build's hold on its work folder. The folder is named after the output, and is made only if the source spills. */
export class Claim {
  readonly folder: WorkFolder;
  /** The output, to be staged under a name that the next build knows, in case this one is killed. */
  readonly output: Output;
  private isHeld = false;

  constructor(output: Output, parent = dirname(output.path)) {
    const name = `dovetile-${createHash('sha256').update(output.path).digest('hex').slice(0, 12)}`;
    this.folder = new WorkFolder(resolve(parent, name));
    this.output = { ...output, stagingPrefix: `.${name}-` };
  }

  get canResume(): boolean {
    return this.folder.has('outset');
  }

  /** Keeps an earlier build's work if that is to be resumed, and else clears it away. */
  takeOver(fingerprint: Fingerprint, resume: boolean): void {
    const { folder } = this;
    if (!folder.exists) return;
    this.refuseIfInUse();
    if (resume && this.canResume) {
      folder.checkVersion();
      const mismatch = mismatchOf(getPlan(folder, 'outset').fingerprint, fingerprint);
      if (mismatch) {
        throw new DovetileError(
          'WORK_FOLDER',
          `cannot resume from ${folder.path}: ${mismatch}; leave out --resume to start anew`,
        );
      }
      folder.discardUnfinished();
    } else folder.remove();
    this.removeStaged();
  }

  /** Tells other builds of the same output that the folder is in use. */
  hold(): void {
    this.folder.put('owner', { host: hostname(), pid: process.pid } satisfies Owner);
    heldByThisProcess.add(this.folder.path);
    this.isHeld = true;
  }

  release(keepsWork: boolean): void {
    if (this.isHeld) heldByThisProcess.delete(this.folder.path);
    if (keepsWork) rmSync(join(this.folder.path, 'owner'), { force: true });
    else if (this.folder.exists) this.folder.remove();
  }

  private refuseIfInUse(): void {
    const { folder } = this;
    if (!folder.has('owner')) return;
    const { host, pid } = folder.get<Owner>('owner');
    const isInUse = host === hostname() && (pid === process.pid ? heldByThisProcess.has(folder.path) : isRunning(pid));
    if (!isInUse) return;
    const remedy = `wait for it, or if that is another program, remove ${join(folder.path, 'owner')}`;
    throw new DovetileError('WORK_FOLDER', `process ${pid} is building ${this.output.name} already; ${remedy}`);
  }

  private removeStaged(): void {
    const parent = dirname(this.output.path);
    for (const name of existsSync(parent) ? readdirSync(parent) : []) {
      if (name.startsWith(`${this.output.stagingPrefix}`)) rmSync(join(parent, name), { recursive: true, force: true });
    }
  }
}

function isRunning(pid: number): boolean {
  try {
    // Signal 0 only asks.
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}
