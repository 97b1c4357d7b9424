import { DovetileError } from '../../../core/base/errors.ts';
import { refuse, requireOneOf } from '../../../core/base/option-kinds.ts';
import type { CheckedOptions } from '../../../core/base/options.ts';
import { movesVertices } from '../../../core/simplify/methods/choices.ts';
import type { Claim } from './claim.ts';
import type { MemoryPlan } from './memory-plan.ts';
import type { Room } from './portions.ts';

/** Where a build's work is done. None of these changes a byte of the output. */
export interface PlacementOptions {
  /** How many threads do the work. By default, one for each core, as far as the memory allows. */
  threads?: number;
  /** The most bytes of memory for the process. A source that needs more is built in pieces. By default, half the machine's. */
  memory?: number;
  /** The folder in which the pieces are kept. By default, the one that holds the output. */
  tempDir?: string;
  /** Goes on from the pieces that an interrupted build of this output finished. */
  resume?: boolean;
  /** The URL of a Redis, whose workers then build the pieces. It needs `workDir`. */
  redis?: string;
  /** With `redis`: the folder for the pieces, which all workers see. */
  workDir?: string;
}

export function checkPlacement({ tempDir, resume = false, redis, workDir }: PlacementOptions): void {
  for (const [name, path] of Object.entries({ 'the temporary folder': tempDir, 'the work folder': workDir })) {
    if (path !== undefined && (typeof path !== 'string' || path === '')) refuse(name, path, 'a path');
  }
  requireOneOf('resume', resume, [true, false]);
  if (tempDir !== undefined && workDir !== undefined) {
    throw new DovetileError('BAD_OPTION', 'a queued build keeps its pieces in --work-dir; leave out --temp-dir');
  }
  if ((redis === undefined) === (workDir === undefined)) return;
  const problem =
    redis === undefined
      ? '--work-dir is for a build with --redis; on one machine, use --temp-dir'
      : '--redis needs --work-dir, a folder that the build and all workers see';
  throw new DovetileError('BAD_OPTION', problem);
}

/** How much of the source may stay in memory. Throws if the options can only be met there, and it is to be queued. */
export function roomFor(
  options: CheckedOptions,
  placement: PlacementOptions,
  memory: MemoryPlan,
  { folder, owner }: Claim,
): Room {
  const room = { wholeWeight: memory.wholeWeight, portionWeight: memory.pieceWeight, folder: folder.path, owner };
  const flag = flagForWholeSource(options);
  if (flag === undefined) return placement.redis === undefined ? room : { ...room, wholeWeight: -1 };

  const cause = `${flag} needs the whole source in one process`;
  if (placement.redis !== undefined) throw new DovetileError('BAD_OPTION', `${cause}; leave out either it or --redis`);
  // Nobody asked for the default bound, so it is no reason to refuse.
  if (placement.memory === undefined) return { ...room, wholeWeight: Infinity };
  return { ...room, refusal: `${cause}, and the source does not fit in --memory; raise that, or leave out ${flag}` };
}

/** These make their choices in an order that runs through all of the source. */
function flagForWholeSource({ topology, method }: CheckedOptions): string | undefined {
  if (topology === 'detours') return '--topology detours';
  return movesVertices(method) ? `--method ${method}` : undefined;
}
