import { basename } from 'node:path';
import { expect, test } from 'vitest';
import { sideFilesOf } from '../../../../src/node/input/formats/side-files.ts';
import { scratch } from '../../../support/scratch.js';

test.each([
  ['A.SHP', ['A.DBF', 'a.prj.gz', 'A.cpg', 'A.shx']],
  ['b.v2.csv.gz', ['b.v2.prj']],
  ['c.gpkg', ['c.gpkg-wal']],
  ['a.geojson', []],
  ['nowhere/d.csv', ['d.prj']],
])('%s is read with %j', (name, expected) => {
  const { path } = scratch({ 'A.DBF': '', 'a.prj.gz': '' });
  expect(sideFilesOf(path(name)).map((file) => basename(file))).toEqual(expected);
});
