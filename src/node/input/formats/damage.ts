import { DovetileError } from '../../../core/base/errors.ts';
import { OverLimit } from '../../../core/base/omissions.ts';
import { Refusal, TooLarge } from '../../../core/source/formats/raw-layer.ts';
import { isSystemError } from '../../system/system-error.ts';
import { refuseUnreadable } from './origin.ts';

/** Names a place in a file for a message: the line, where the reader knows it. */
export type PlaceOf = (line?: number) => string;

/**
 * Passes on what a reader gives, and turns whatever it throws into a `DovetileError`: libraries answer damaged bytes
 * with errors of any kind. Errors of the code that takes the items do not pass through here.
 */
export async function* guarded<T>(items: Iterable<T> | AsyncIterable<T>, place: PlaceOf): AsyncGenerator<T> {
  try {
    yield* items;
  } catch (error) {
    refuseDamaged(error, place);
  }
}

export function refuseDamaged(error: unknown, place: PlaceOf, fault = 'the data is damaged or cut short'): never {
  if (error instanceof DovetileError || isInstallFault(error)) throw error;
  if (isSystemError(error)) refuseUnreadable(error, place());
  if (error instanceof Refusal) {
    const Kind = error instanceof TooLarge ? OverLimit : DovetileError;
    throw new Kind('INPUT_MALFORMED', `${place(error.line)}: ${error.message}`);
  }
  // The words of these errors are about the reader's variables, not about the file.
  const isObscure = error instanceof TypeError || error instanceof RangeError || !(error instanceof Error);
  const detail = isObscure ? '' : ` (${error.message.replace(/[\s\p{Cc}]+/gu, ' ').slice(0, 120)})`;
  const message = `${place()}: ${fault}${detail}; export or download it again`;
  throw new DovetileError('INPUT_MALFORMED', message, { cause: error });
}

function isInstallFault(error: unknown): boolean {
  return String((error as NodeJS.ErrnoException | undefined)?.code).endsWith('MODULE_NOT_FOUND');
}
