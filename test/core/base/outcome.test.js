import { expect, test } from 'vitest';
import { DovetileError } from '../../../src/core/base/errors.ts';
import { outcomeOf, resultOf } from '../../../src/core/base/outcome.ts';

const posted = async (work) => resultOf(structuredClone(await outcomeOf(work)));

test('a result crosses as it is, even undefined', async () => {
  expect(await posted(() => ({ error: 1 }))).toEqual({ error: 1 });
  expect(await posted(async () => undefined)).toBeUndefined();
});

test('a DovetileError keeps its class, its code and its message', async () => {
  const error = await posted(() => Promise.reject(new DovetileError('BAD_OPTION', 'too deep'))).catch(
    (thrown) => thrown,
  );
  expect(error).toBeInstanceOf(DovetileError);
  expect(error).toMatchObject({ code: 'BAD_OPTION', message: 'too deep' });
});

test('any other error stays what it is', async () => {
  await expect(posted(() => new Array(-1))).rejects.toThrow(RangeError);
});
