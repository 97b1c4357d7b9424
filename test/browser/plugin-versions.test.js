// All that depends on how MapLibre loads its tiles, on each version.
import { describe, expect, test } from 'vitest';
import { MAPLIBRE_PACKAGES } from './map-page.js';
import { BLACK, BLUE, GREEN, RED, sharedPage } from './plugin-page.js';

describe.each(MAPLIBRE_PACKAGES)('%s', (name) => {
  const onMap = sharedPage(name);

  test('a source is drawn, removed and added again', async () => {
    const seen = await onMap(async () => {
      const source = show(map, square('#f00'));
      const colours = [await colourAt(map)];
      source.remove();
      colours.push(await colourAt(map));
      fill(map, source.addTo(map, 's') && 's');
      return [...colours, await colourAt(map), map.errors];
    });
    expect(seen).toEqual([RED, BLACK, RED, []]);
  });

  test('new data shows although the style changes just before or just after it', async () => {
    const seen = await onMap(async () => {
      const source = show(map, square('#f00'));
      await pixels(map);
      const paint = (n) =>
        map.setPaintProperty('s-data', 'fill-color', ['coalesce', ['get', `${n}`], ['get', 'colour']]);
      const changes = [
        () => map.addLayer({ id: 'line', type: 'line', source: 's', 'source-layer': 'data' }),
        () => map.setFilter('s-data', ['has', 'colour']),
        () => paint(1),
      ];
      const colours = [];
      for (const [n, change] of changes.entries()) {
        await source.setData(square(n % 2 ? '#00f' : '#0f0'));
        change();
        colours.push(await colourAt(map));
      }
      paint(2);
      await source.setData(square('#00f'));
      return [...colours, await colourAt(map), map.errors];
    });
    expect(seen).toEqual([GREEN, BLUE, GREEN, BLUE, []]);
  });

  test('the source is not loaded, and the map not idle, while setData downloads', async () => {
    const seen = await onMap(async () => {
      const source = show(map, square('#f00'));
      await pixels(map);
      let isRead = false;
      source.setData(URL.createObjectURL(new Blob([JSON.stringify(square('#0f0'))]))).then(() => (isRead = true));
      const isLoaded = map.isSourceLoaded('s');
      const idle = map.once('idle').then(() => isRead);
      map.redraw();
      return [isLoaded, await idle, map.isSourceLoaded('s'), await colourAt(map)];
    });
    expect(seen).toEqual([false, true, true, GREEN]);
  });

  test("the map's own object for the source takes data and edits, and gives them back", async () => {
    const seen = await onMap(async () => {
      show(map, square('#f00'));
      const source = map.getSource('s');
      source.setData(square('#00f', { id: 1 }));
      source.updateData({ update: [{ id: 1, addOrUpdateProperties: [{ key: 'colour', value: '#0f0' }] }] });
      const [{ features }, bounds] = [await source.getData(), await source.getBounds()];
      const isOwn = bounds instanceof maplibregl.LngLatBounds;
      return [await colourAt(map), features.map(({ properties }) => properties), bounds.toArray().flat(), isOwn];
    });
    expect(seen).toEqual([GREEN, [{ colour: GREEN }], [-1, -1, 1, 1], true]);
  });

  test('an edit loads just the tile that it changes, and no frame lacks the data', async () => {
    const seen = await onMap(async () => {
      const tiles = [];
      const dot = (colour) => ({ ...square(colour, { id: 2 }), geometry: { type: 'Point', coordinates: [3, 3] } });
      const maplibre = watchingTiles((address) => tiles.push(address));
      const source = new DovetileSource(maplibre, collection(square('#f00', { id: 1 }), dot('#f00'))).addTo(map, 's');
      const paint = { 'circle-color': ['get', 'colour'] };
      map.addLayer({ id: 'dot', type: 'circle', source: 's', 'source-layer': 'data', paint, filter: ['==', '$id', 2] });
      fill(map, 's');
      await pixels(map);
      const first = tiles.splice(0).length;
      const found = new Set();
      map.on('render', () => found.add(map.queryRenderedFeatures(map.project([0.5, 0.5])).length));
      await source.updateData({ add: [dot('#0f0')] });
      const colour = await colourAt(map, [3, 3]);
      const edited = tiles.splice(0);
      await source.setData(square('#00f'));
      await pixels(map);
      return [first, colour, edited, tiles.length, [...found], map.errors];
    });
    expect(seen).toEqual([4, GREEN, ['3/4/3'], 4, [1], []]);
  });

  test.each([24, 2])('an edit reaches the cached tiles out of view, with a last zoom of %i', async (maxzoom) => {
    const colours = await onMap(async (maxzoom) => {
      const source = show(map, square('#f00', { id: 1 }), { maxzoom });
      await pixels(map);
      await pixels(map.jumpTo({ center: [120, 0] }));
      await source.updateData({ add: [square('#0f0', { id: 1 })] });
      const back = await colourAt(map.jumpTo({ center: [0, 0] }));
      await source.updateData({ add: [square('#00f', { id: 1 })] });
      return [back, await colourAt(map)];
    }, maxzoom);
    expect(colours).toEqual([GREEN, BLUE]);
  });

  test('an edit reaches a tile that is on its way, at its first load and at a later one', async () => {
    const colour = await onMap(async () => {
      const edits = ['#00f', '#0f0'];
      const maplibre = watchingTiles(async (address) => {
        if (address === '3/4/4' && edits.length > 0)
          await source.updateData({ add: [square(edits.shift(), { id: 1 })] });
      });
      const source = new DovetileSource(maplibre, square('#f00', { id: 1 })).addTo(map, 's');
      fill(map, 's');
      return colourAt(map, [0.5, -0.5]);
    });
    expect(colour).toBe(GREEN);
  });

  test('a source that a new style carries over still takes edits', async () => {
    const seen = await onMap(async () => {
      show(map, square('#f00', { id: 1 }));
      await pixels(map);
      await map.setStyle(blankStyle(), { diff: false, transformStyle: (previous) => previous }).once('style.load');
      await pixels(map);
      await map.getSource('s').updateData({ add: [square('#0f0', { id: 1 })] });
      return [await colourAt(map), map.errors];
    });
    expect(seen).toEqual([GREEN, []]);
  });
});
