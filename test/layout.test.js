import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';

const sources = ['src', 'plugin']
  .flatMap((root) => readdirSync(root, { recursive: true }).map((name) => join(root, name)))
  .filter((file) => file.endsWith('.ts'))
  .map((file) => ({ file, text: readFileSync(file, 'utf8') }));

// The linter orders the main folders. This takes in the folders within them too.
test('no two folders import each other', () => {
  const imports = new Set();
  for (const { file, text } of sources) {
    for (const [, path] of text.matchAll(/(?:from |import\()'(\.[^']*)'/g)) {
      const [from, to] = [dirname(file), dirname(join(dirname(file), path))];
      if (from !== to) imports.add(`${from} → ${to}`);
    }
  }
  expect(imports.size).toBeGreaterThan(50);
  expect([...imports].filter((pair) => imports.has(pair.split(' → ').reverse().join(' → ')))).toEqual([]);
});

test('no module holds state, but for the kernel and the list of work folders that the process owns', () => {
  const holdsState = /^(export )?(let |const \w+(: (?!Readonly).+)? = (new (Weak)?(Map|Set)(<.+>)?\(\)|\[\]))/m;
  const holders = sources.filter(({ text }) => holdsState.test(text)).map(({ file }) => file.replaceAll('\\', '/'));
  expect(holders.filter((file) => !file.includes('/methods/zone/')).sort()).toEqual([
    'src/core/simplify/methods/digital-zone.ts',
    'src/node/build/pieces/owner.ts',
  ]);
});
