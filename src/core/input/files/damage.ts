import { DovetileError } from '../../base/errors.ts';
import { OverLimit } from '../../base/omissions.ts';
import { Refusal, TooLarge } from '../../source/formats/raw-layer.ts';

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
  if (isOfSystem(error)) refuseUnreadable(error, place());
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

/** Words what the operating system refused. Any other error is thrown as it is. */
export function refuseUnreadable(error: unknown, name: string): never {
  if (!isOfSystem(error)) throw error;
  const cause = /^[A-Z]+: ([^,]+),/.exec(error.message)?.[1] ?? error.message;
  const remedy = error.code === 'EACCES' ? 'check its permissions' : 'check the path';
  throw new DovetileError('INPUT_UNREADABLE', `cannot read ${name}: ${cause}; ${remedy}`, { cause: error });
}

export function checkWithin(size: number, offset: number, length: number, name: string): void {
  if (offset >= 0 && length >= 0 && offset + length <= size) return;
  throw new Refusal(`${name} ends too soon; it is cut short or damaged, so export or download it again`);
}

function isOfSystem(error: unknown): error is Error & { code?: string } {
  return error instanceof Error && 'syscall' in error;
}

function isInstallFault(error: unknown): boolean {
  return String((error as { code?: string } | undefined)?.code).endsWith('MODULE_NOT_FOUND');
}
