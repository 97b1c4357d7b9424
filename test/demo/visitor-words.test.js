import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { inVisitorWords } from '../../demo/page/visitor-words.ts';

const REPROJECT = 'save the file as longitude and latitude in WGS 84 (EPSG:4326)';

test.each([
  ['is replaced', 'a.csv: bad; name its system with --crs, as in --crs EPSG:3857', `a.csv: bad; ${REPROJECT}`],
  [
    'is said once',
    'a: bad; if the latitude comes first, swap the two with --swap-axes; if not, name its system with --crs',
    `a: bad; ${REPROJECT}, with the longitude first`,
  ],
  [
    'leaves the next sentence',
    'a: bad; name that with --encoding. In all, 3 values are left out, also at line 2; line 5',
    'a: bad; save the file as UTF-8. In all, 3 values are left out, also at line 2; line 5',
  ],
  ['takes its quoted value along', 'a: off; if it is, give --crs "+proj=eqc; +R=1"', `a: off; ${REPROJECT}`],
  ['is left out if nothing takes its place', 'a: bad; mend it; or add --new-flag 3', 'a: bad; mend it'],
])('a remedy with a flag %s', (_, message, expected) => expect(inVisitorWords(message)).toBe(expected));

test("the visitor's own text stays, though it looks like a flag", () => {
  const message = 'my --crs.csv: no column among "a; use --crs", "b"; check "x --crs"';
  expect(inVisitorWords(message)).toBe(message);
});

test('each flag that reading a file can advise has a remedy for a visitor', () => {
  const files = ['input/crs', 'input/files', 'source/formats', 'source/geojson']
    .map((folder) => join('src/core', folder))
    .flatMap((folder) => readdirSync(folder).map((name) => join(folder, name)))
    .filter((file) => file.endsWith('.ts'));
  const flags = new Set(files.flatMap((file) => readFileSync(file, 'utf8').match(/(?<=with )--[a-z-]+/g) ?? []));
  // That is for a table to join.
  flags.delete('--on');
  expect(flags.size).toBeGreaterThan(6);
  for (const flag of flags) expect(inVisitorWords(`bad; mend it with ${flag}`), flag).toMatch(/^bad; (?!.*--)/);
});
