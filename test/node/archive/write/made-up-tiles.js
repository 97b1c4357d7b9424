import { zxyToTileId } from 'pmtiles';
import { tileStorer } from '../../../../src/node/archive/store-tile.ts';

export const run = ([zoom, x, y], text, count = 1) => ({
  zoom,
  tileId: zxyToTileId(zoom, x, y),
  count,
  bytes: Buffer.from(text),
  vertices: 3,
});

export const CENTER = [10, 0, 1];

/** Stands in for the tiler. Nothing looks inside a tile once the centre is given, so these may hold any text. */
export function madeUpTiles(runs) {
  const info = {
    minZoom: runs[0].zoom,
    maxZoom: runs.at(-1).zoom,
    bounds: [-10, -20, 30, 20],
    center: CENTER,
    layers: [{ name: 'towns', fields: { name: 'String' }, minZoom: 0, maxZoom: 24 }],
  };
  async function* storedRuns(options) {
    const store = await tileStorer(options);
    yield runs.map((run) => ({ ...run, bytes: store(run.bytes) }));
  }
  return { info, storedRuns };
}
