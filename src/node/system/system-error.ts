import { getSystemErrorMap } from 'node:util';

/** Whether the operating system refused something, as opposed to a fault in the program. */
export function isSystemError(error: unknown): error is NodeJS.ErrnoException {
  return error instanceof Error && 'syscall' in error;
}

export function isDiskFull(error: NodeJS.ErrnoException): boolean {
  return ['ENOSPC', 'EDQUOT', 'EFBIG'].includes(error.code ?? '');
}

/** The cause alone, as in "permission denied", without Node's code, call and path. */
export function causeOf(error: NodeJS.ErrnoException): string {
  return getSystemErrorMap().get(error.errno ?? 0)?.[1] ?? error.message;
}
