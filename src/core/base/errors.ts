/** Stable names for what went wrong, for programs to branch on. */
export type ErrorCode =
  | 'BAD_OPTION'
  | 'INPUT_UNREADABLE'
  | 'INPUT_MALFORMED'
  | 'BAD_COORDINATES'
  | 'NOTHING_TO_DRAW'
  | 'OUTPUT_EXISTS'
  | 'OUTPUT_UNWRITABLE'
  | 'WORK_FOLDER'
  | 'QUEUE'
  | 'CANNOT_LISTEN'
  | 'BAD_TILESET';

/** A failure that the user can mend. Its message names the file, the place, the cause and what to do. */
export class DovetileError extends Error {
  override readonly name = 'DovetileError';
  readonly code: ErrorCode;

  constructor(code: ErrorCode, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }
}
