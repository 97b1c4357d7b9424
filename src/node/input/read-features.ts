import type { Origin } from '../../core/input/files/origin.ts';
import { checkEncoding } from '../../core/input/files/text.ts';
import { type FeatureHooks, type ReadHooks, Reading } from '../../core/input/reading.ts';
import { checkReadOptions, type ReadOptions } from '../../core/source/formats/read-options.ts';
import { createPause } from '../system/pause.ts';
import { watchForChange } from './formats/file-stamps.ts';
import { type CheckedInput, checkInputs, type Input, nameOf } from './formats/input.ts';
import { originAt } from './formats/origin.ts';
import { NODE } from './platform.ts';

export type { ReadHooks };

/** Hands over the features of all inputs one by one and in order, checked and in longitude and latitude. */
export async function readFeatures(inputs: readonly Input[], options: ReadOptions, hooks: FeatureHooks): Promise<void> {
  const checked = checkInputs(inputs);
  checkReadOptions(options);
  if (options.encoding) checkEncoding(options.encoding, NODE);

  // Only a reader that sees all inputs can tell that a layer is in none.
  if (options.sourceLayers && hooks.takesTurn) {
    if (hooks.takesTurn(Infinity)) await readFeatures(inputs, options, { ...hooks, takesTurn: undefined });
    return;
  }

  // This finds a missing file before any time is spent on the others.
  const origins = new Map<CheckedInput, Origin>();
  for (const input of checked) if ('path' in input) origins.set(input, await originAt(input.path, hooks.signal));

  const totalBytes = [...origins.values()].reduce((sum, { size }) => sum + size, 0);
  const reading = new Reading(options, hooks, { platform: NODE, pause: createPause(hooks.signal) }, totalBytes);
  const changeChecks = [...origins.values()].flatMap(({ disk }) => (disk ? watchForChange(disk.path) : []));
  try {
    for (const input of checked) await reading.read({ ...input, name: nameOf(input), origin: origins.get(input) });
  } catch (error) {
    // A reader may have taken the signal's reason, or a file that is being written, for damage.
    hooks.signal?.throwIfAborted();
    for (const refuseIfChanged of changeChecks) refuseIfChanged();
    throw error;
  }
  for (const refuseIfChanged of changeChecks) refuseIfChanged();
  reading.checkSourceLayers();
}
