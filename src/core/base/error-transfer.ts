import { transferHandlers } from 'comlink';
import { DovetileError, type ErrorCode } from './errors.ts';

/** Comlink passes on only an error's name, message and stack. Call this on both sides to keep its class and code. */
export function keepErrorCodes(): void {
  const standard = transferHandlers.get('throw');
  if (!standard) return;
  transferHandlers.set('throw', {
    canHandle: standard.canHandle,
    serialize(thrown) {
      const { value } = thrown as { value: unknown };
      return value instanceof DovetileError
        ? [{ code: value.code, message: value.message }, []]
        : standard.serialize(thrown);
    },
    deserialize(sent) {
      const { code, message } = sent as { code?: ErrorCode; message: string };
      if (code) throw new DovetileError(code, message);
      return standard.deserialize(sent);
    },
  });
}
