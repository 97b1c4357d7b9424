import { tileStorer } from '../../src/node/archive/store-tile.ts';
import { planOutput } from '../../src/node/archive/write/output.ts';
import { writeTileset } from '../../src/node/build/write-tileset.ts';
import { openTiler } from '../../src/node/input/open-tiler.ts';
import { scratch } from './scratch.js';

/** Tiles the inputs into a PMTiles archive that lasts for one test. The warnings are those of the writing alone. */
export async function writeArchive(inputs, options) {
  const path = scratch().path('a.pmtiles');
  const { info, runs } = await openTiler(inputs, options, {});
  async function* storedRuns(storeOptions) {
    const store = await tileStorer(storeOptions);
    for (let zoom = info.minZoom; zoom <= info.maxZoom; zoom++) yield runs(zoom, store);
  }
  const { warnings } = await writeTileset({ info, storedRuns }, planOutput(path, false, []), options);
  return { path, warnings };
}
