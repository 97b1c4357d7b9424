// What a GeoJSON source does, and edits of vertices.
import { describe, expect, test } from 'vitest';
import { BLACK, BLUE, GREEN, RED, sharedPage } from './plugin-page.js';

/** The responses to /held.json, which a test sends when it likes. */
const held = [];
const disc = (colour) =>
  JSON.stringify({
    type: 'Feature',
    properties: { colour },
    geometry: {
      type: 'Polygon',
      coordinates: [
        [
          [-2, -2],
          [2, -2],
          [0, 2],
          [-2, -2],
        ],
      ],
    },
  });

const onMap = sharedPage('maplibre-gl', {
  '/slow.json': (_, response) => setTimeout(() => response.end(disc(GREEN)), 700),
  '/held.json': (_, response) => held.push(response),
  '/blue.json': (_, response) => response.end(disc(BLUE)),
  '/colours.csv': (_, response) => response.end('code,colour\na,#0f0\n'),
});

describe('setData', () => {
  test('data that is polled faster than it comes is shown', async () => {
    const colour = await onMap(async () => {
      const source = show(map, square('#f00'));
      await pixels(map);
      const polling = setInterval(() => source.setData(`/slow.json?${Math.random()}`), 500);
      const colourNow = () => map.queryRenderedFeatures(map.project([0, 0]))[0].properties.colour;
      while (colourNow() === '#f00') await map.once('render');
      clearInterval(polling);
      return colourNow();
    });
    expect(colour).toBe(GREEN);
  });

  test('a download that never ends gives way to another', async () => {
    const seen = await onMap(async () => {
      const source = show(map, '/held.json');
      const info = source.getInfo();
      await new Promise((resolve) => setTimeout(resolve, 100));
      await source.setData('/blue.json');
      return [await colourAt(map), (await info).features, map.errors];
    });
    expect(seen).toEqual([BLUE, 1, []]);
  });

  test('a layer that only the new data has can be drawn at once', async () => {
    const seen = await onMap(async () => {
      const source = show(map, square('#f00'));
      await pixels(map);
      await source.setData({ data: collection(), other: square('#0f0') });
      fill(map, 's', { layer: 'other' });
      return [await colourAt(map), map.errors];
    });
    expect(seen).toEqual([GREEN, []]);
  });
});

describe('bounds', () => {
  test('empty data has those of the world in its info, and none from getBounds', async () => {
    const seen = await onMap(async () => {
      const source = show(map, collection());
      return [(await source.getInfo()).bounds, (await source.getBounds()).isEmpty()];
    });
    expect(seen).toEqual([[-180, -85.0511288, 180, 85.0511288], true]);
  });

  test.each([
    [
      'points on both sides',
      {
        type: 'MultiPoint',
        coordinates: [
          [177, -19],
          [-178, -16],
        ],
      },
    ],
    [
      'a line that jumps',
      {
        type: 'LineString',
        coordinates: [
          [177, -19],
          [-178, -16],
        ],
      },
    ],
    [
      'a line that runs on',
      {
        type: 'LineString',
        coordinates: [
          [177, -19],
          [182, -16],
        ],
      },
    ],
  ])('the map is fitted closely to %s at the antimeridian', async (_, geometry) => {
    const seen = await onMap(async (geometry) => {
      const source = show(map, geometry, { longEdges: 'short-way' });
      map.fitBounds(await source.getBounds(), { animate: false });
      return [(await source.getInfo()).bounds, Math.floor(map.getZoom()), map.getCenter().wrap().lng];
    }, geometry);
    expect(seen).toEqual([[177, -19, 182, -16], 4, expect.closeTo(179.5)]);
  });
});

describe('updateData', () => {
  test('a bad diff among good ones is reported, and changes nothing', async () => {
    const seen = await onMap(async () => {
      const source = show(map, collection());
      const broken = { type: 'Feature', id: 9, geometry: { type: 'Point', coordinates: 'here' } };
      source.updateData({ add: [square('#f00', { id: 1 })] });
      source.updateData({ add: [square('#00f', { id: 2, longitude: 4 }), broken] });
      await source.updateData({ add: [square('#0f0', { id: 3, longitude: -4 })] });
      return [
        await coloursOn(map, [
          [0, 0],
          [4, 0],
          [-4, 0],
        ]),
        map.errors.map(({ sourceId, code }) => [sourceId, code]),
      ];
    });
    expect(seen).toEqual([[RED, BLACK, GREEN], [['s', 'INPUT_MALFORMED']]]);
  });

  test('edits, questions and new data take effect in the order of the calls', async () => {
    const ids = await onMap(async () => {
      const source = show(map, square('', { id: 1 }));
      await source.getInfo();
      const idsNow = () => source.getData().then(({ features }) => features.map(({ id }) => id));
      source.updateData({ add: [square('', { id: 2 })] });
      const before = idsNow();
      source.setData(square('', { id: 3 }));
      source.updateData({ add: [square('', { id: 4 })] });
      source.setData(collection(square('', { id: 5 }), square('', { id: 6 })));
      source.updateData(new Proxy({ remove: [5] }, {}));
      return [await before, await idsNow()];
    });
    expect(ids).toEqual([[1, 2], [6]]);
  });

  test('a named layer is edited by its promoted id', async () => {
    const seen = await onMap(async () => {
      const feature = square('', { properties: { code: 'a', colour: '#f00' } });
      const source = show(map, { data: feature, other: feature }, { promoteId: 'code' });
      await source.updateData({ remove: ['a'] }, 'other');
      const unnamed = await source.getData().catch(({ message }) => message);
      return [await colourAt(map), (await source.getData('other')).features, unnamed, map.errors];
    });
    expect(seen).toEqual([RED, [], expect.stringContaining('one of "data", "other"'), []]);
  });

  test('edits outlive the worker, with their ids, and an edit on no map is refused', async () => {
    const seen = await onMap(async () => {
      const data = collection(square('#f00'), square('', { longitude: 4, properties: { colour: '#00f', name: 'é' } }));
      // With its axes swapped, the second square lies to the north.
      const source = show(map, data, { generateId: true, swapAxes: true, encoding: 'windows-1252' });
      await source.getInfo();
      source.updateData({ remove: [0] });
      source.remove();
      const refusal = await source.updateData({ removeAll: true }).catch(({ name }) => name);
      fill(map, source.addTo(map, 's') && 's');
      const { features } = await source.getData();
      return [
        refusal,
        await coloursOn(map, [
          [0, 0],
          [0, 4],
        ]),
        features.map(({ id, properties }) => [id, properties.name]),
        map.errors,
      ];
    });
    expect(seen).toEqual(['AbortError', [BLACK, BLUE], [[1, 'é']], []]);
  });
});

describe('vertices', () => {
  test('a vertex that is added to a border and dragged moves in both neighbours, until it is removed', async () => {
    const seen = await onMap(async () => {
      const source = show(map, collection(square('#f00', { id: 1 }), square('#00f', { id: 2, longitude: 2 })));
      const added = await source.addVertex([1, 0], 100);
      let vertex = await source.nearestVertex([1.0001, 0], 100);
      const moves = [];
      for (let step = 1; step <= 12; step++) {
        moves.push(source.moveVertex(vertex, [1 + step / 8, 0]));
        vertex = [1 + step / 8, 0];
      }
      const moved = (await Promise.all(moves)).at(-1);
      const dragged = await colourAt(map, [1.6, 0]);
      await source.removeVertex(vertex);
      const has = ({ feature }) => feature.geometry.coordinates[0].some((position) => `${position}` === '2.5,0');
      return [
        added.map(({ layer, feature }) => [layer, feature.id]),
        moved.map(has),
        dragged,
        await colourAt(map, [1.6, 0]),
      ];
    });
    expect(seen).toEqual([
      [
        ['data', 1],
        ['data', 2],
      ],
      [true, true],
      RED,
      BLUE,
    ]);
  });

  test('a move of no vertex rejects', async () => {
    const seen = await onMap(async () => {
      const source = show(map, square('#f00'));
      const error = await source.moveVertex([0, 0], [1, 0]).catch((error) => error);
      return [error instanceof DovetileError, await source.nearestVertex([0, 0], 10), map.errors];
    });
    expect(seen).toEqual([true, undefined, []]);
  });
});

describe('options', () => {
  test('a filter leaves features out', async () => {
    const colours = await onMap(() => {
      show(map, collection(square('#f00'), square('#00f', { longitude: 4 })), {
        filter: ['==', ['get', 'colour'], '#00f'],
      });
      return coloursOn(map, [
        [0, 0],
        [4, 0],
      ]);
    });
    expect(colours).toEqual([BLACK, BLUE]);
  });

  test.each([
    ['rows', [{ code: 'a', colour: GREEN }]],
    ['a relative URL', 'colours.csv'],
  ])('a table is joined from %s', async (_, join) => {
    const seen = await onMap(async (join) => {
      show(map, square('', { properties: { code: 'a' } }), { join, on: 'code' });
      return [await colourAt(map), map.errors];
    }, join);
    expect(seen).toEqual([GREEN, []]);
  });

  test('neighbours are dissolved, with their sum', async () => {
    const properties = await onMap(async () => {
      const part = (longitude) => square('', { longitude, properties: { colour: '#f00', people: 3 } });
      show(map, collection(part(0), part(2)), { dissolve: 'colour', aggregate: { people: 'sum' } });
      await pixels(map);
      return map.queryRenderedFeatures(map.project([0.5, 0.5]))[0].properties;
    });
    expect(properties).toEqual({ colour: RED, people: 6, member_count: 2 });
  });

  test("clusters have their properties, children and leaves, and end at MapLibre's clusterMaxZoom", async () => {
    const seen = await onMap(async () => {
      const point = (n) => ({
        type: 'Feature',
        properties: { n },
        geometry: { type: 'Point', coordinates: [2 + n / 1e4, 2] },
      });
      const clusterProperties = { twice: ['+', ['*', 2, ['get', 'n']]], n: ['max', ['get', 'n']] };
      const options = { cluster: true, clusterRadius: 40, clusterMaxZoom: 6, clusterProperties };
      new DovetileSource(maplibregl, collection(...[1, 2, 3].map(point)), options).addTo(map, 's');
      map.addLayer({ id: 'dots', type: 'circle', source: 's', 'source-layer': 'data' });
      await pixels(map);
      const [{ properties }] = map.queryRenderedFeatures();
      const [source, id] = [map.getSource('s'), properties.cluster_id];
      const zoom = await source.getClusterExpansionZoom(id);
      const numbers = (features) => features.map(({ properties }) => properties.n);
      const members = [numbers(await source.getClusterChildren(id)), numbers(await source.getClusterLeaves(id, 1, 1))];
      await pixels(map.jumpTo({ center: [2, 2], zoom }));
      return [properties, zoom, members, map.queryRenderedFeatures().length, map.errors];
    });
    expect(seen).toMatchObject([{ point_count: 3, twice: 12, n: 3 }, 7, [[1, 2, 3], [2]], 3, []]);
  });

  test("a fault in the data names the plugin's option, not a flag", async () => {
    const [{ message }] = await onMap(async () => {
      show(map, { type: 'Point', coordinates: [7e5, 66e5] });
      await pixels(map);
      return map.errors;
    });
    expect(message).toContain("`crs: 'EPSG:3857'`");
    expect(message).not.toContain('--');
  });
});
