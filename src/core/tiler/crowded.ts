import { PbfReader } from 'pbf';
import type { Settings } from '../base/options.ts';
import { FEATURE, LAYER } from '../tile/mvt/mvt-fields.ts';
import type { Store, TileRun } from '../tile/tile-run.ts';

/** What gzip adds to a small tile that it cannot shorten. */
const GZIP_FRAME_BYTES = 23;

/** A run of tiles that are over `maxTileBytes`. */
export interface CrowdedTile extends Pick<TileRun, 'zoom' | 'tileId' | 'count'> {
  bytes: number;
  loads: Load[];
}

/** A tile's features of one layer and geometry type, and their bytes as MVT. */
export interface Load {
  layer: string;
  type: number;
  features: number;
  bytes: number;
}

/** For trying a last zoom. It weighs tiles as plain MVT, so that the pick is the same however they will be stored. */
export const storeForTrial: Store = (mvt) => new Uint8Array(mvt.length + GZIP_FRAME_BYTES);

/** Nothing if the run's tiles fit. `storedBytes` is asked only where that is in doubt. */
export function crowdingOf(
  { zoom, tileId, count }: Pick<TileRun, 'zoom' | 'tileId' | 'count'>,
  mvt: Uint8Array,
  storedBytes: () => number,
  { maxTileBytes }: Settings,
): CrowdedTile | undefined {
  // No way of storing a tile doubles it.
  const bytes = 2 * mvt.length + 200 < maxTileBytes ? mvt.length : storedBytes();
  return bytes > maxTileBytes ? { zoom, tileId, count, bytes, loads: loadsOf(mvt) } : undefined;
}

/** Counts a feature once for each tile, and no border or label. `layers` are those of the source. */
export function countCrowded(tiles: CrowdedTile[], layers: { name: string }[]): number {
  const isOfSource = ({ layer }: Load): boolean => layers.some(({ name }) => name === layer);
  const countIn = ({ loads }: CrowdedTile): number =>
    loads.filter(isOfSource).reduce((sum, { features }) => sum + features, 0);
  return tiles.reduce((sum, tile) => sum + tile.count * countIn(tile), 0);
}

function loadsOf(mvt: Uint8Array): Load[] {
  const loads: Load[] = [];
  new PbfReader(mvt).readFields(
    (_field, _result, reader) => void loads.push(...loadsOfLayer(reader.readBytes())),
    undefined,
  );
  return loads;
}

/** Keys and values are shared out in proportion to the features' own bytes. */
function loadsOfLayer(bytes: Uint8Array): Load[] {
  const byType: Omit<Load, 'layer'>[] = [];
  let [layer, ownBytes] = ['', 0];
  new PbfReader(bytes).readFields((field, _result, reader) => {
    if (field === LAYER.name) layer = reader.readString();
    if (field !== LAYER.feature) return;
    const feature = reader.readBytes();
    const type = typeOf(feature);
    byType[type] ??= { type, features: 0, bytes: 0 };
    byType[type].features++;
    byType[type].bytes += feature.length;
    ownBytes += feature.length;
  }, undefined);
  return byType.flatMap((load) => ({ ...load, layer, bytes: (load.bytes * bytes.length) / ownBytes }));
}

function typeOf(feature: Uint8Array): number {
  let type = 0;
  new PbfReader(feature).readFields((field, _result, reader) => {
    if (field === FEATURE.type) type = reader.readVarint();
  }, undefined);
  return type;
}
