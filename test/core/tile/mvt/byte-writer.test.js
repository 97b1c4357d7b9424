import { PbfReader } from 'pbf';
import { expect, test } from 'vitest';
import { ByteWriter } from '../../../../src/core/tile/mvt/byte-writer.ts';

const readerOf = ({ bytes, length }) => new PbfReader(bytes.slice(0, length));

test('varints on both sides of each change of length are read back', () => {
  const numbers = Array.from({ length: 53 }, (_, bits) => [2 ** bits - 1, 2 ** bits]).flat();
  const writer = new ByteWriter();
  writer.reserve(8 * numbers.length);
  for (const number of numbers) number < 2 ** 31 ? writer.varint(number) : writer.longVarint(number);
  const reader = readerOf(writer);
  expect(numbers.map(() => reader.readVarint())).toEqual(numbers);
  expect(reader.pos).toBe(writer.length);
});

test.each([0, 125, 126, 16_380, 16_381, 40_000])('a message round %d bytes is the same whatever the guess', (size) => {
  const content = Uint8Array.from({ length: size }, (_, n) => n % 251);
  const [first, ...others] = [0, 200, 3e6].map((guess) => {
    const writer = new ByteWriter();
    const mark = writer.open(10, guess);
    writer.delimited(18, content, 0, size);
    writer.close(mark);
    return readerOf(writer);
  });
  for (const other of others) expect(Buffer.compare(other.buf, first.buf)).toBe(0);
  expect([first.readVarint(), first.readVarint() + first.pos, first.readVarint()]).toEqual([10, first.length, 18]);
  expect(Buffer.compare(first.readBytes(), content)).toBe(0);
});
