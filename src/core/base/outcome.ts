// How a result or an error crosses to another thread, in Node and in a browser. Posting alone would strip a
// DovetileError of its class and its code.
import { DovetileError, type ErrorCode } from './errors.ts';

export interface Failure {
  code: ErrorCode;
  message: string;
}

export type Outcome<Result> = { result: Result } | { failure: Failure } | { error: unknown };

export async function outcomeOf<Result>(work: () => Result | Promise<Result>): Promise<Outcome<Result>> {
  try {
    return { result: await work() };
  } catch (error) {
    return error instanceof DovetileError ? { failure: { code: error.code, message: error.message } } : { error };
  }
}

/** Returns what the work returned, or throws what it threw. */
export function resultOf<Result>(outcome: Outcome<Result>): Result {
  if ('result' in outcome) return outcome.result;
  throw 'failure' in outcome ? new DovetileError(outcome.failure.code, outcome.failure.message) : outcome.error;
}
