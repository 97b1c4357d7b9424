import { expect, test } from 'vitest';
import {
  box,
  hole,
  kindsIn,
  kindsOf,
  line,
  multiPolygon,
  point,
  polygon,
  reportOf,
  SIDE,
  tile,
  ZOOM,
} from './sketch.js';

const SQUARE = box(100, 100, 500, 500);
const square = [polygon('a', SQUARE)];
const bulging = (steps) => [polygon('a', [100, 100, 300, 100 - steps, 500, 100, 500, 500, 100, 500])];
const withSpit = (width) => [
  polygon('a', [100, 100, 500, 100, 500, 300, 700, 300, 700, 300 + width, 500, 300 + width, 500, 500, 100, 500]),
];
const withInlet = (width) => [
  polygon('a', [100, 100, 500, 100, 500, 300, 300, 300, 300, 300 + width, 500, 300 + width, 500, 500, 100, 500]),
];

test('a border may be half a pixel off, and no more', () => {
  expect(reportOf(square, [tile(bulging(8))])).toMatchObject({ faults: [], errorPixels: 0.5 });
  expect(kindsOf(square, bulging(9))).toContain('stray');
});

test('a fault names its tile, feature, place and size', () => {
  const [fault] = reportOf([point('town', 4096, 0)], [tile([point('town', 4096, 32)])]).faults;
  expect(fault).toMatchObject({ kind: 'stray', tile: '4/8/8', longitude: 11.25, pixels: 2 });
  expect(fault.latitude).toBeCloseTo(-0.0879, 4);
  expect(fault.feature).toEqual({ layer: 'shapes', properties: { k: 'town' } });
});

test('an edge strays if its middle does, though both its ends are on the source', () => {
  const report = reportOf(
    [line('a', [100, 100, 100, 400, 400, 400, 400, 100])],
    [tile([line('a', [100, 100, 150, 400, 400, 400, 100, 400, 100, 100, 100, 200, 200, 400])])],
  );
  expect(report.counts.stray).toBe(2);
  expect(report.errorPixels).toBeCloseTo(200 / 3 / 16, 3);
});

test('a gap in the middle of a source edge is lost, though both its ends are drawn', () => {
  const source = [line('a', [100, 100, 900, 100])];
  expect(kindsOf(source, [line('a', [100, 100, 400, 100], [418, 100, 900, 100])])).toEqual(['lost']);
});

test('the limit and the pixel ratio set how far a border may be', () => {
  expect(kindsOf(square, bulging(12), { limitPixels: 1 })).toEqual([]);
  expect(kindsOf(square, bulging(5), { pixelRatio: 2 })).toContain('stray');
});

test('a fine zoom is held to an eighth of the limit, but not to less than its grid', () => {
  expect(kindsOf(square, bulging(1), { fineZoom: ZOOM })).toEqual([]);
  expect(kindsOf(square, bulging(2), { fineZoom: ZOOM })).toContain('stray');
  expect(reportOf(square, [tile(square, { extent: 2048 })], { fineZoom: ZOOM }).limitPixels).toBeCloseTo(0.177, 3);
});

test.each([
  ['spit', withSpit],
  ['inlet', withInlet],
])('a %s may close up only if it is thinner than two grid steps', (_, shape) => {
  expect(kindsOf(shape(1.9), square)).toEqual([]);
  expect(kindsOf(shape(2.1), square)).toEqual(['lost']);
});

test('a spit with rough sides may not close up', () => {
  const teeth = Array.from({ length: 400 }, (_, i) => [500 + i / 4, 300 - (i % 2)]).flat();
  const underside = Array.from({ length: 400 }, (_, i) => [600 - i / 4, 304 + (i % 2)]).flat();
  expect(kindsOf([polygon('a', [100, 100, 500, 100, ...teeth, ...underside, 500, 500, 100, 500])], square)).toEqual([
    'lost',
  ]);
});

test('a hole may close up only if it is under a pixel across', () => {
  expect(kindsOf([polygon('a', SQUARE, hole(200, 200, 215, 215))], square)).toEqual([]);
  expect(kindsOf([polygon('a', SQUARE, hole(200, 200, 217, 215))], square)).toEqual(['lost']);
});

test('a ring under a pixel across may close up, though it adjoins another', () => {
  const source = [multiPolygon('a', [box(100, 100, 114, 114)], [box(114, 106, 128, 120)])];
  expect(kindsOf(source, [polygon('a', box(100, 100, 114, 114))])).toEqual([]);
  expect(kindsOf(source, [])).toEqual(['missing']);
});

test('a bow tie is drawn with both lobes', () => {
  const source = [polygon('a', [100, 100, 500, 500, 500, 100, 100, 500])];
  const [west, east] = [
    [100, 100, 300, 300, 100, 500],
    [300, 300, 500, 100, 500, 500],
  ];
  expect(kindsOf(source, [polygon('a', west, east)])).toEqual([]);
  expect(kindsOf(source, [polygon('a', west)])).toEqual(['lost']);
});

test('overlapping and adjoining parts are drawn as their union', () => {
  const source = [multiPolygon('a', [box(100, 100, 300, 500)], [hole(200, 100, 400, 500)], [box(400, 100, 500, 500)])];
  expect(kindsOf(source, square)).toEqual([]);
  expect(kindsOf(source, [polygon('a', box(100, 100, 400, 500), box(401, 100, 500, 500))])).toEqual(['stray']);
});

test('a spike, and a ring that goes round twice, leave a plain outline', () => {
  expect(kindsOf([polygon('a', [100, 100, 500, 100, 900, 50, 500, 100, 500, 500, 100, 500])], square)).toEqual([]);
  expect(kindsOf([polygon('a', [...SQUARE, ...SQUARE])], square)).toEqual([]);
});

test('a hole outside its shell is an island, and one across it is a bay', () => {
  expect(
    kindsOf([polygon('a', SQUARE, hole(600, 100, 700, 200))], [polygon('a', SQUARE, box(600, 100, 700, 200))]),
  ).toEqual([]);
  expect(kindsOf([polygon('a', SQUARE, hole(300, 300, 700, 340))], withInlet(40))).toEqual([]);
});

test('a polygon that is inside out, or drawn twice, is misfilled', () => {
  expect(kindsOf(square, [polygon('a', box(-64, -64, SIDE + 64, SIDE + 64), hole(100, 100, 500, 500))])).toContain(
    'misfilled',
  );
  expect(kindsOf(square, [...square, ...square])).toEqual(['misfilled']);
});

test('the cut at a tile side is no border, with a buffer or without', () => {
  const source = [polygon('a', box(8000, 100, 8400, 500))];
  for (const buffer of [0, 1, 64]) {
    const west = tile([polygon('a', box(8000, 100, SIDE + buffer, 500))]);
    const east = tile([polygon('a', box(SIDE - buffer, 100, 8400, 500))], { east: 1 });
    expect(kindsIn(source, [west, east])).toEqual([]);
  }
});

test('a line may be drawn in the next tile from its source', () => {
  const drawn = tile([line('a', [SIDE + 3, 100, SIDE + 3, 500])], { east: 1 });
  expect(kindsIn([line('a', [SIDE - 3, 100, SIDE - 3, 500])], [drawn])).toEqual([]);
});

test('a line is lost where its tile is absent', () => {
  expect(kindsOf([line('a', [8000, 100, 9000, 100])], [line('a', [8000, 100, SIDE, 100])])).toEqual(['lost']);
});
