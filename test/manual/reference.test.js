import { describe, expect, test } from 'vitest';
import { readExports } from './exports.js';
import { readPage, sectionsOf, slugOf } from './pages.js';

const sections = sectionsOf(readPage('docs/reference.md'));
const entryPoints = readExports();

const namesIn = (text) => [...text.matchAll(/`(\w+)[`(]/g)].map(([, name]) => name);
const firstColumnOf = (text) => namesIn([...text.matchAll(/^\|[^|]*/gm)].slice(2).join());

/** The rows of a section's table, and those of the sections that its paragraph "Includes …, except …" links to. */
function documentedIn(anchor) {
  const text = sections.get(anchor) ?? '';
  const [included = '', excepted = ''] = /^Includes .*?\n\n/ms.exec(text)?.[0].split('except') ?? [];
  const inherited = [...included.matchAll(/\(#(.+?)\)/g)].flatMap(([, other]) => documentedIn(other));
  return [...firstColumnOf(text), ...inherited.filter((name) => !namesIn(excepted).includes(name))];
}

describe.each(entryPoints)('$entry', ({ entry, exported }) => {
  test('the reference names each export', () => {
    const named = namesIn(sections.get(slugOf(entry)));
    expect(exported.length).toBeGreaterThan(1);
    expect(exported.filter(({ name }) => !named.includes(name))).toEqual([]);
  });

  // The table of data describes each of its unions in a row.
  const data = firstColumnOf(sections.get('data'));
  const types = exported.filter(({ name, members }) => members && !data.includes(name));

  test.each(types)('the reference has each option or member of $name', ({ name, members }) => {
    const anchor = slugOf(name);
    const documented = name === 'BuildProgress' ? namesIn(sections.get(anchor)) : documentedIn(anchor);
    expect(members.length).toBeGreaterThan(0);
    expect(members.filter((member) => !documented.includes(member))).toEqual([]);
  });
});
