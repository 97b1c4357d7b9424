// Which work folder a build has, and whether it takes over what an earlier build left there.
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, rmSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { DovetileError } from '../../../core/base/errors.ts';
import { checkWritable, type Output } from '../../archive/write/output.ts';
import { type Fingerprint, mismatchOf } from './fingerprint.ts';
import { checkOwner, isOwnedBy, livingOwnerOf, newOwner, occupy, retire, vacate } from './owner.ts';
import { getPlan } from './plans.ts';
import { WorkFolder } from './work-folder.ts';

/** One build's hold on its work folder. The folder is named after the output, and is made only if the source spills. */
export class Claim {
  readonly folder: WorkFolder;
  /** The output, to be staged under a name that the next build knows, in case this one is killed. */
  readonly output: Output;
  readonly owner = newOwner();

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
    // Better now than when the source spills.
    folder.explained(() => checkWritable(folder.path));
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
      vacate(folder);
      occupy(folder, this.owner);
    } else folder.remove();
    this.removeStaged();
  }

  /** Throws if another build has taken the folder. What was read from it before is then in doubt. */
  readonly check = (): void => checkOwner(this.folder, this.owner);

  /** Removes the folder, unless its work is wanted and can be resumed. */
  release(wantsWork: boolean): void {
    retire(this.owner);
    if (!isOwnedBy(this.folder, this.owner)) return;
    if (wantsWork && this.canResume) vacate(this.folder);
    else this.folder.remove();
  }

  private refuseIfInUse(): void {
    const pid = livingOwnerOf(this.folder);
    if (pid === undefined) return;
    const remedy = `wait for it, or if that is another program, remove the folder "owners" in ${this.folder.path}`;
    throw new DovetileError('WORK_FOLDER', `process ${pid} is building ${this.output.name} already; ${remedy}`);
  }

  private removeStaged(): void {
    const parent = dirname(this.output.path);
    for (const name of existsSync(parent) ? readdirSync(parent) : []) {
      if (name.startsWith(`${this.output.stagingPrefix}`)) rmSync(join(parent, name), { recursive: true, force: true });
    }
  }
}
