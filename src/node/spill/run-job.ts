import { keepCompiledCode } from '../../tiler.ts';
import { tileStorer } from '../../write/store-tile.ts';
import { collectGarbage } from './garbage.ts';
import type { Job } from './job.ts';
import { getPlan } from './plans.ts';
import { assemble } from './steps/assemble.ts';
import { gather, sort } from './steps/divide.ts';
import { heal } from './steps/heal.ts';
import { join, overlay, recut } from './steps/join.ts';
import { round } from './steps/round.ts';
import { simplify } from './steps/simplify.ts';
import { WorkFolder } from './work-folder.ts';

const WORK = { sort, gather, heal, join, overlay, recut, simplify, round, assemble };

/**
 * Does one job of the build in this folder, unless it is done. A job reads the files of earlier steps and writes one of
 * its own, the same each time, so it may be run again, or twice at once.
 */
export async function runJob(path: string, job: Job, freesMemory = false): Promise<void> {
  const folder = new WorkFolder(path);
  folder.checkVersion();
  if (folder.has(job)) return;
  const store = await tileStorer(getPlan(folder, 'outset', ({ storeOptions }) => storeOptions));
  keepCompiledCode();
  folder.write(job, (add) => WORK[job.step](folder, job, add, store));
  if (freesMemory) collectGarbage();
}
