import type { Store } from '../../../core/tile/tile-run.ts';
import { tileStorer } from '../../archive/store-tile.ts';
import { collectGarbage } from '../../system/garbage.ts';
import type { Job, Step } from '../pieces/job.ts';
import { getPlan } from '../pieces/plans.ts';
import type { AddRecord } from '../pieces/records.ts';
import { WorkFolder } from '../pieces/work-folder.ts';
import { assemble } from './assemble.ts';
import { gather, sort } from './divide.ts';
import { heal } from './heal.ts';
import { join } from './join.ts';
import { contribute, overlay, recut, show } from './shape.ts';
import { simplify } from './simplify.ts';
import { roundInBox, survey } from './survey.ts';

/** A job that is over so soon leaves little garbage, and collecting it would take longer than the job. */
const BRIEF_MILLISECONDS = 100;

type Work = (folder: WorkFolder, job: Job, add: AddRecord, store: Store) => void;

const WORK: Record<Step, Work> = {
  ...{ sort, gather, heal, join, contribute, show, recut, overlay, round: roundInBox, assemble },
  // The survey is too brief for a step of its own.
  simplify(folder, job, add) {
    survey(folder, job, add);
    simplify(folder, job, add);
  },
};

/**
 * Does one job of the build in this folder, unless it is done. A job reads the files of earlier steps and writes one of
 * its own, the same each time, so it may be run again, or twice at once.
 */
export async function runJob(path: string, job: Job, freesMemory = false): Promise<void> {
  const folder = new WorkFolder(path);
  folder.checkVersion();
  if (folder.has(job)) return;
  const store = await tileStorer(getPlan(folder, 'outset', ({ storeOptions }) => storeOptions));
  const start = performance.now();
  folder.write(job, (add) => WORK[job.step](folder, job, add, store));
  if (freesMemory && performance.now() - start > BRIEF_MILLISECONDS) collectGarbage();
}
