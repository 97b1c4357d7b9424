// geojson-vt: the left side's tiles, and the guides that lie under both sides.
import { fromGeojsonVt } from '@maplibre/vt-pbf';
import { expose } from 'comlink';
import GeoJSONVT from 'geojson-vt';
import { GUIDES_LAYER, LAYER, type Prepared, type TileAddress } from '../model.ts';

/** An eighth of a pixel, so that a guide is where its source is. */
const GUIDE_TOLERANCE = 1;

const indexes = new Map<string, GeoJSONVT>();

const baseline = {
  async load({ features, guides }: Prepared): Promise<void> {
    // No options: the page says that geojson-vt runs with its defaults.
    indexes.set(LAYER, new GeoJSONVT(JSON.parse(await features.text())));
    indexes.set(GUIDES_LAYER, new GeoJSONVT(JSON.parse(await guides.text()), { tolerance: GUIDE_TOLERANCE }));
  },

  /** One layer as MVT, and no bytes if it is empty. */
  tile(layer: string, { zoom, x, y }: TileAddress): Uint8Array {
    const index = indexes.get(layer);
    const tile = index?.getTile(zoom, x, y);
    if (!index || !tile?.features.length) return new Uint8Array(0);
    // The encoder returns a view of a larger buffer, all of which would be copied to the page.
    return fromGeojsonVt({ [layer]: tile }, { version: 2, extent: index.options.extent }).slice();
  },
};

export type Baseline = typeof baseline;

expose(baseline);
