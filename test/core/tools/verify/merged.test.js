import { describe, expect, test } from 'vitest';
import { box, having, hole, kindsOf, line, multiPolygon, polygon, reportOf, tile } from './sketch.js';

const A = polygon('a', box(100, 100, 400, 400));
const B = polygon('b', box(400, 100, 420, 400));
const C = polygon('c', box(420, 100, 800, 400));
const ISLAND = polygon('island', box(2000, 100, 2300, 400));
const taker = (k, member_count, ...rings) => having(polygon(k, ...rings), { member_count });
const AB = taker('a', 2, box(100, 100, 420, 400));

describe('with a least area', () => {
  // B has 23 square pixels.
  const OPTIONS = { builtWith: { minArea: 30 } };
  const kinds = (source, drawn) => kindsOf(source, drawn, OPTIONS);

  test('a small face may go to its neighbour, and the report says what that leaves', () => {
    const report = reportOf([A, B, C], [tile([AB, C])], OPTIONS);
    expect(report).toMatchObject({ faults: [], unchecked: [{ layer: 'shapes', reason: 'merged', zooms: [4] }] });
  });

  test('a small face that is dropped leaves a hole', () => {
    expect(kinds([A, B, C], [taker('a', 2, ...A.paths), C])).toEqual(['torn', 'hole']);
  });

  test('a large island that is dropped leaves a hole', () => {
    expect(kinds([A, ISLAND], [taker('a', 2, ...A.paths)])).toEqual(['hole']);
  });

  test('a border must follow one of the source, and be shared', () => {
    expect(kinds([A, B, C], [taker('a', 2, box(100, 100, 460, 400)), polygon('c', box(460, 100, 800, 400))])).toEqual([
      'stray',
    ]);
    expect(kinds([A, B, C], [taker('a', 2, box(100, 100, 417, 400)), C])).toEqual(['torn']);
  });

  test('a large face keeps its feature, unless rank decides', () => {
    const all = [taker('a', 3, box(100, 100, 800, 400))];
    expect(kinds([A, B, C], all)).toEqual(['misfilled']);
    expect(kindsOf([A, B, C], all, { builtWith: { minArea: 30, rank: 'k' } })).toEqual([]);
  });

  test('a lake must stay', () => {
    const shore = [
      polygon('n', [0, 0, 900, 0, 900, 300, 600, 300, 300, 300, 0, 300]),
      polygon('s', [0, 300, 300, 300, 300, 900, 600, 900, 600, 300, 900, 300, 900, 920, 0, 920]),
    ];
    expect(kinds(shore, shore)).toEqual([]);
    expect(kinds(shore, [shore[0], polygon('s', box(0, 300, 900, 920))])).toContain('misfilled');
  });

  test('a line may not come to cross merged faces', () => {
    const source = { land: [A, B, C], roads: [line('r', [200, 97, 300, 97])] };
    expect(kinds(source, { ...source, land: [AB, C] })).toEqual([]);
    expect(kinds(source, { land: [AB, C], roads: [line('r', [200, 97, 250, 103, 300, 97])] })).toEqual(['crossed']);
  });

  test('a square may lie on a small island, as its feature, and nowhere else', () => {
    const islets = [polygon('i', box(3000, 100, 3070, 170)), polygon('j', box(4000, 100, 4070, 170))];
    const square = (k, west) => taker(k, 2, box(west, 85, west + 99, 184));
    expect(kinds([A, ...islets], [A, square('i', 2985)])).toEqual([]);
    expect(kinds([A, ...islets], [A, square('j', 2985)])).toContain('stray');
    expect(kinds([A, ...islets], [A, square('i', 3100)])).toContain('stray');
    expect(kinds([A, ...islets], [A])).toEqual(['total']);
    expect(kinds([A, islets[0]], [A])).toEqual([]);
  });

  test('parts that touch at two points are faces of their own', () => {
    const bay = [100, 100, 500, 100, 500, 200, 450, 250, 500, 300, 500, 500, 100, 500];
    const source = [multiPolygon('a', [bay], [[500, 200, 550, 250, 500, 300, 520, 250]])];
    expect(kinds(source, [polygon('a', bay)])).toEqual([]);
  });
});

describe("with a limit on a tile's bytes", () => {
  const OPTIONS = { builtWith: { maxTileBytes: 100 } };
  const kinds = (source, drawn) => kindsOf(source, drawn, OPTIONS);
  const reasons = (source, drawn) =>
    reportOf(source, [tile(drawn)], OPTIONS).unchecked.map(({ layer, reason }) => `${layer} ${reason}`);

  test('a zoom that lacks nothing is held to the whole promise', () => {
    expect(reasons([A, B, C], [A, B, C])).toEqual([]);
  });

  test('only the layer that shows it is taken as thinned', () => {
    const roads = [line('r', [100, 900, 900, 900])];
    expect(reasons({ land: [A, B, C], roads }, { land: [AB, C], roads })).toEqual(['land thinned']);
    expect(kinds({ land: [A, B, C], roads }, { land: [AB, C], roads })).toEqual([]);
  });

  test('a zoom that cannot have been over the limit has no excuse', () => {
    expect(kindsOf([A, ISLAND], [A], { builtWith: { maxTileBytes: 100_000 } })).toContain('missing');
  });

  test('an island may go as a whole, but not in part, and not the last one', () => {
    expect(kinds([A, B, C, ISLAND], [ISLAND])).toEqual([]);
    expect(kinds([A, B, C, ISLAND], [A, C, ISLAND])).toEqual(['torn', 'hole']);
    expect(kinds([ISLAND], [])).toEqual(['hole']);
  });

  test('a lake may be filled', () => {
    expect(kinds([polygon('a', ...A.paths, hole(200, 200, 300, 300))], [A])).toEqual([]);
  });

  test('with an aggregate, an island that goes must leave its figures', () => {
    const source = [having(A, { n: 1 }), having(ISLAND, { n: 2 })];
    const options = { builtWith: { maxTileBytes: 100, aggregate: ['n:sum'] } };
    expect(kindsOf(source, [having(A, { n: 3, member_count: 2 })], options)).toEqual([]);
    expect(kindsOf(source, [source[0]], options)).toEqual(['total']);
  });

  test('a line may go as a whole, but not in part', () => {
    const lines = [line('r', [100, 900, 900, 900]), line('s', [100, 950, 900, 950])];
    expect(kinds(lines, [lines[0]])).toEqual([]);
    expect(kinds(lines, [line('r', [100, 900, 500, 900])])).toEqual(['lost']);
  });
});

describe('with a least length', () => {
  const [long, short] = [
    [100, 900, 900, 900],
    [100, 950, 160, 950],
  ];
  const kinds = (source, drawn, minLength) => kindsOf(source, drawn, { builtWith: { minLength } });

  test('only shorter lines may go', () => {
    expect(kinds([line('r', long), line('s', short)], [line('r', long)], 4)).toEqual([]);
    expect(kinds([line('r', long), line('s', short)], [line('r', long)], 3.5)).toContain('missing');
    expect(kinds([line('r', long, short)], [line('r', long)], 4)).toEqual([]);
    expect(kinds([line('r', long, short)], [line('r', short)], 4)).toEqual(['lost']);
  });

  test('dissolved lines that meet are as long as all of them', () => {
    const star = [
      [500, 500, 530, 500],
      [500, 500, 470, 500],
      [500, 500, 500, 530],
    ].map((path) => line('r', path));
    expect(kindsOf(star, [], { builtWith: { dissolve: 'k', minLength: 6 } })).toEqual([]);
    expect(kindsOf(star, [], { builtWith: { dissolve: 'k', minLength: 5 } })).toContain('missing');
  });
});
