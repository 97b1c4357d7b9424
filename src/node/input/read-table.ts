import { DovetileError } from '../../core/base/errors.ts';
import { type TableHooks, tableIn } from '../../core/input/tables/table-in.ts';
import type { Table } from '../../core/source/features/join/table.ts';
import type { JoinPlan } from '../../core/source/features/join-plans.ts';
import type { ReadOptions } from '../../core/source/formats/read-options.ts';
import { createPause } from '../system/pause.ts';
import { watchForChange } from './formats/file-stamps.ts';
import { STANDARD_INPUT } from './formats/input.ts';
import { originAt } from './formats/origin.ts';
import { NODE } from './platform.ts';

type Hooks = Pick<TableHooks, 'needs' | 'onWarning'> & { signal?: AbortSignal };

export async function readTable(path: string, plan: JoinPlan, options: ReadOptions, hooks: Hooks): Promise<Table> {
  if (path === STANDARD_INPUT) {
    throw new DovetileError('BAD_OPTION', 'a table to join cannot be standard input; save it to a file');
  }
  const origin = await originAt(path, hooks.signal);
  const refuseIfChanged = origin.disk && watchForChange(path);
  return tableIn(origin, plan, options, { ...hooks, platform: NODE, pause: createPause(hooks.signal) }).finally(() => {
    hooks.signal?.throwIfAborted();
    refuseIfChanged?.();
  });
}
