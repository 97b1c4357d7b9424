// An error that is posted between threads keeps only its message, its stack and its cause.
import { DovetileError, type ErrorCode } from '../../../core/base/errors.ts';

export function packError(error: unknown): unknown {
  return error instanceof DovetileError ? new Error(error.message, { cause: { dovetileCode: error.code } }) : error;
}

export function unpackError(error: unknown): unknown {
  const { message, cause } = Object(error) as { message: string; cause?: { dovetileCode?: ErrorCode } };
  return cause?.dovetileCode ? new DovetileError(cause.dovetileCode, message) : error;
}
