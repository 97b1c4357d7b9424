import { expect, test } from 'vitest';
import { ContentIndex } from '../../../../src/node/archive/write/content-index.ts';

/** Stores each letter as a tile, with generations of two, and gives where each is found. */
function placesOf(letters) {
  const index = new ContentIndex(2);
  return [...letters].map((letter) => index.offsetOf(Buffer.from(letter), index.size));
}

test('a content that keeps coming back is stored once, however many others pass', () => {
  expect(placesOf('-ab-cd-ef-gh-')).toEqual([0, 1, 2, 0, 3, 4, 0, 5, 6, 0, 7, 8, 0]);
});

test('a content that was not seen for two generations is stored again', () => {
  expect(placesOf('abcdea')).toEqual([0, 1, 2, 3, 4, 5]);
});

test('asking twice in a row changes no answer', () => {
  const letters = 'abacdbeafcgaabdc';
  expect(placesOf(letters.replace(/./g, '$&$&'))).toEqual(placesOf(letters).flatMap((place) => [place, place]));
});
