import { expect, test } from 'vitest';
import { scratch } from '../../support/scratch.js';
import { feature, path } from '../../support/shapes.js';
import { dovetile } from './run.js';

const folderWithRoad = () =>
  scratch({ 'road.geojson': JSON.stringify(feature('LineString', path('0 0, 1 0.01, 2 0'))) });

test('simplify says what it kept and how far that strays', () => {
  const { status, stdout } = dovetile('simplify road.geojson -o out.geojson --tolerance 2000', folderWithRoad().root);
  expect(status).toBe(0);
  expect(stdout).toMatch(
    /^Kept 2 of 3 vertices\. The worst error is 1\.11 km\.\nWrote out\.geojson .*: 1 feature\.\n$/,
  );
});

test('with --quiet it writes the file and prints nothing', () => {
  const folder = folderWithRoad();
  expect(dovetile('simplify road.geojson -o out.topojson --zoom 4.5 -q', folder.root)).toMatchObject({
    status: 0,
    stdout: '',
    stderr: '',
  });
  expect(folder.list()).toEqual(['out.topojson', 'road.geojson']);
});

test('without a zoom or a tolerance it is wrong usage', () => {
  const { status, stderr } = dovetile('simplify road.geojson -o out.geojson', folderWithRoad().root);
  expect(status).toBe(2);
  expect(stderr).toMatch(/give either a zoom or a tolerance/);
});
