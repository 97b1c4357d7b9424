import { gunzipSync } from 'node:zlib';
import { VectorTile } from '@mapbox/vector-tile';
import { PbfReader } from 'pbf';
import { openTileset } from '../../src/node/archive/read/open-tileset.ts';

/** The properties of a layer's features in all tiles of a zoom. */
export async function propertiesAt(archive, zoom, layerName) {
  const tileset = await openTileset(archive);
  const found = [];
  try {
    for await (const { bytes } of tileset.tiles(zoom)) {
      const layer = new VectorTile(new PbfReader(gunzipSync(bytes))).layers[layerName];
      for (let i = 0; i < (layer?.length ?? 0); i++) found.push(layer.feature(i).properties);
    }
  } finally {
    await tileset.close();
  }
  return found;
}
