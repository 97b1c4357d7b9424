import { expect, test } from 'vitest';
import { readView, writeView } from '../../demo/page/address.ts';

const opening = readView('');

test('the glow is on at first, and kept in the URL when it is off', () => {
  expect(opening.hasGlow).toBe(true);
  expect(writeView(opening)).not.toContain('glow');
  expect(readView(writeView({ ...opening, hasGlow: false })).hasGlow).toBe(false);
});

test('compact tiles are off at first, and kept in the URL when they are on', () => {
  expect(opening.compact).toBe(false);
  expect(writeView(opening)).not.toContain('compact');
  expect(readView(writeView({ ...opening, compact: true })).compact).toBe(true);
});

test("the URL of a visitor's file opens the counties at their own view, and knows what is lost", () => {
  const fragment = writeView({ ...opening, data: 'file', camera: { center: [2, 48], zoom: 9 } });
  expect(readView(fragment)).toEqual({ ...opening, isFileLost: true });
  expect(opening.isFileLost).toBe(false);
});
