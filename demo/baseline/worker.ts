// geojson-vt: the left side's tiles, and the guides that lie under both sides.
import { fromGeojsonVt } from '@maplibre/vt-pbf';
import { expose } from 'comlink';
import GeoJSONVT from 'geojson-vt';
import { GUIDES_LAYER, LAYER, type Prepared, type TileAddress } from '../model.ts';
import { GuideTiles } from './guide-tiles.ts';

/** geojson-vt's default. */
const EXTENT = 4096;

const indexes = new Map<string, GeoJSONVT | GuideTiles>();

const baseline = {
  async load({ features, guides }: Prepared): Promise<void> {
    // No options: the page says that geojson-vt runs with its defaults.
    indexes.set(LAYER, new GeoJSONVT(JSON.parse(await features.text())));
    indexes.set(GUIDES_LAYER, new GuideTiles(JSON.parse(await guides.text())));
  },

  /** One layer as MVT, and no bytes if it is empty. */
  tile(layer: string, { zoom, x, y }: TileAddress): Uint8Array {
    const tile = indexes.get(layer)?.getTile(zoom, x, y);
    if (!tile?.features.length) return new Uint8Array(0);
    // The encoder returns a view of a larger buffer, all of which would be copied to the page.
    return fromGeojsonVt({ [layer]: tile }, { version: 2, extent: EXTENT }).slice();
  },
};

export type Baseline = typeof baseline;

expose(baseline);
