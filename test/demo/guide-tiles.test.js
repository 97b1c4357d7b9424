import { expect, test } from 'vitest';
import { guidesOf } from '../../demo/analysis/guides.ts';
import { Truth } from '../../demo/analysis/truth.ts';
import { GuideTiles } from '../../demo/baseline/guide-tiles.ts';
import { box } from '../released/sources.js';

const [POINT, LINE] = [1, 2];

function guidesAtZoom0(rings, kind, type) {
  const truth = new Truth(rings.map((ring) => ({ type: 'Polygon', coordinates: [ring] })));
  const features = new GuideTiles(guidesOf(truth)).getTile(0, 0, 0)?.features ?? [];
  return features.filter((each) => each.tags.kind === kind && each.type === type).flatMap(({ geometry }) => geometry);
}

test('a bent border is drawn as single segments, so that no join sticks out past a coast', () => {
  const border = [0, 1, 2, 3].map((n) => [n % 2, n]);
  const rings = [-5, 5].map((far) => [...border, [far, 3], [far, 0], border[0]]);
  expect(guidesAtZoom0(rings, 'border', LINE).map((line) => line.length)).toEqual([2, 2, 2]);
});

test('a coast too short for a line still has a mark', () => {
  const islet = [box(0, 0, 0.01, 0.01)];
  expect(guidesAtZoom0(islet, 'coast', LINE)).toEqual([]);
  expect(guidesAtZoom0(islet, 'coast', POINT)).toEqual([[2048, 2048]]);
});
