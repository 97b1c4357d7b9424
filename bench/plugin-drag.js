// How often the map shows a dragged border anew, with the plugin and with MapLibre's GeoJSON source.

const DRAG_MS = 6000;
const WAYS = {
  geojson: 'GeoJSON source, `updateData`',
  updateData: 'Dovetile, `updateData`',
  moveVertex: 'Dovetile, `moveVertex`',
};

/** Prints a Markdown table. Each way of dragging gets a page of its own, which serves the file as /data. */
export async function measureDrags(openPage, { size, zooms }) {
  const [rows, errors] = [[], []];
  for (const [way, title] of Object.entries(WAYS)) {
    const page = await openPage();
    const result = await page.evaluate(drag, { way, size, zooms, milliseconds: DRAG_MS });
    await page.close();
    errors.push(...result.errors);
    const cells = result.drags.flatMap(({ perSecond, lag }) => [perSecond.toFixed(1), `${lag.toFixed(0)} ms`]);
    if (cells.length > 0) rows.push([title, ...cells]);
  }
  const head = ['Dragging with', ...zooms.flatMap((zoom) => [`Refreshes a second, z${zoom}`, `Lag, z${zoom}`])];
  const table = [head, head.map(() => '---'), ...rows].map((row) => `| ${row.join(' | ')} |`).join('\n');
  console.log(`\n${rows.length > 0 ? table : 'No polygons share a vertex, so no border was dragged.'}`);
  for (const { message } of errors) console.log(message);
  return { errors };
}

/**
 * Runs in the page. The pointer moves 60 times a second. A refresh is a frame in which the tile under the vertex has
 * newer data than in the frame before, and the lag is the median age of the move that such a frame shows.
 */
async function drag({ way, size, zooms, milliseconds }) {
  const text = await (await fetch('/data')).text();
  const lines = text.split('\n').filter((line) => line.trim());
  const isByLine = lines.length > 1 && lines[0].trim().endsWith('}');
  const features = isByLine ? lines.map((line) => JSON.parse(line)) : JSON.parse(text).features;
  for (const [id, feature] of features.entries()) feature.id = id;

  // A vertex that just two polygons have, from the middle of the file.
  const polygons = features.filter(({ geometry }) => geometry?.type === 'Polygon');
  const verticesOf = ({ geometry }, [x, y]) => geometry.coordinates[0].filter((at) => at[0] === x && at[1] === y);
  const ownersOf = (position) => polygons.filter((polygon) => verticesOf(polygon, position).length > 0);
  const start = polygons[polygons.length >> 1]?.geometry.coordinates[0]
    .find((at) => ownersOf(at).length === 2)
    ?.slice();
  if (!start) return { drags: [], errors: [] };
  const owners = structuredClone(ownersOf(start));
  const vertices = owners.flatMap((owner) => verticesOf(owner, start));

  const map = await newMap({ size, center: start });
  const data = collection(...features);
  const source =
    way === 'geojson'
      ? map.addSource('s', { type: 'geojson', data }).getSource('s')
      : new DovetileSource(maplibregl, data).addTo(map, 's');
  const layer = { source: 's', ...(way !== 'geojson' && { 'source-layer': 'data' }) };
  map.addLayer({ id: 'line', type: 'line', ...layer, paint: { 'line-color': '#fff' } });

  const drags = [];
  for (const zoom of zooms) {
    await map.jumpTo({ zoom }).once('idle');
    // The vertex runs due north from beside its border, so that a tile tells which move it has.
    const degreesPerPixel = 360 / 512 / 2 ** zoom;
    const placeOf = (move) => [start[0] + 3.3 * degreesPerPixel, start[1] + (20 + move / 4) * degreesPerPixel];
    const shownMove = () => {
      const shown = map.querySourceFeatures('s', { sourceLayer: 'data', filter: ['==', ['id'], owners[0].id] });
      const moves = shown
        .flatMap(({ geometry }) => geometry.coordinates.flat(geometry.type === 'Polygon' ? 1 : 2))
        .filter(([x]) => Math.abs(x - placeOf(0)[0]) < 0.1 * degreesPerPixel)
        .map(([, y]) => Math.round(4 * ((y - start[1]) / degreesPerPixel - 20)));
      return Math.max(-1, ...moves);
    };
    const moveTo = (to) => {
      const from = vertices[0].slice();
      for (const vertex of vertices) vertex.splice(0, 2, ...to);
      if (way === 'moveVertex') return source.moveVertex(from, to);
      return source.updateData({
        update: owners.map(({ id, geometry }) => ({ id, newGeometry: structuredClone(geometry) })),
      });
    };

    await moveTo(placeOf(0));
    await pixels(map);
    const [movedAt, lags] = [[performance.now()], []];
    let [last, hasNewTile] = [shownMove(), false];
    const listeners = [
      map.on('sourcedata', ({ tile }) => (hasNewTile ||= Boolean(tile))),
      map.on('render', () => {
        const now = performance.now();
        const move = hasNewTile ? shownMove() : last;
        if (move > last) lags.push(now - movedAt[Math.min(move, movedAt.length - 1)]);
        [last, hasNewTile] = [Math.max(move, last), false];
      }),
    ];
    const pointer = setInterval(() => moveTo(placeOf(movedAt.push(performance.now()) - 1)), 1000 / 60);
    await new Promise((resolve) => setTimeout(resolve, milliseconds));
    clearInterval(pointer);
    for (const listener of listeners) listener.unsubscribe();
    drags.push({
      perSecond: (1000 * lags.length) / milliseconds,
      lag: lags.sort((a, b) => a - b)[lags.length >> 1] ?? NaN,
    });
    await moveTo(start);
    await pixels(map);
  }
  return { drags, errors: map.errors };
}
