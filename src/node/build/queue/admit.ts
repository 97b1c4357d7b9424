import { existsSync, lstatSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { VERSION } from '../../system/manifest.ts';
import { causeOf } from '../../system/system-error.ts';
import { STEPS } from '../pieces/job.ts';
import { markerOf, type Order } from './protocol.ts';

/**
 * Why a worker that serves `workDir` may not run an order, or undefined if it may. Whoever can write to Redis can
 * write an order, so all of it that ends up in a path is checked, and no link is followed.
 */
export function reasonToRefuse(order: Order, workDir: string): string | undefined {
  if (order.version !== VERSION) {
    return `it runs Dovetile ${VERSION} and the build runs ${order.version}; install the same version on both`;
  }
  if (!isWellFormed(order)) return 'they are malformed';
  const folder = join(workDir, order.folder);
  try {
    if (!existsSync(join(folder, markerOf(order.build)))) {
      return `it does not see the build's folder ${order.folder} in ${workDir}; give both the same shared --work-dir`;
    }
    const link = lstatSync(folder).isSymbolicLink() ? folder : findLink(folder);
    return link && `${link} is a link, which could lead out of ${workDir}; remove it`;
  } catch (error) {
    return `it cannot read ${folder}: ${causeOf(error as NodeJS.ErrnoException)}`;
  }
}

function isWellFormed({ build, folder, job }: Order): boolean {
  const isName = (name: unknown): boolean => typeof name === 'string' && /^[\w-]+$/.test(name);
  const isCount = (count: number): boolean => Number.isSafeInteger(count) && count >= 0;
  return (
    isName(build) &&
    isName(folder) &&
    STEPS.includes(job?.step) &&
    [job.part, job.pass, job.attempt ?? 0].every(isCount)
  );
}

function findLink(folder: string): string | undefined {
  for (const entry of readdirSync(folder, { withFileTypes: true })) {
    if (entry.isSymbolicLink()) return join(folder, entry.name);
    const link = entry.isDirectory() && findLink(join(folder, entry.name));
    if (link) return link;
  }
  return undefined;
}
