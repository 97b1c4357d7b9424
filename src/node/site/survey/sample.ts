import { VectorTile, type VectorTileFeature } from '@mapbox/vector-tile';
import { PbfReader } from 'pbf';
import { WORLD } from '../../../core/source/mercator.ts';
import { spacedIndexes } from '../../archive/center/view.ts';
import { mvtReader } from '../../archive/read/mvt-reader.ts';
import type { Tileset } from '../../archive/read/tileset.ts';
import type { Bounds, LayerFacts, Place } from '../model/description.ts';
import { type Address, childrenOf, gridOver, listSome, type Surveyed, tileAt } from './tile-picker.ts';

/** What some tiles of one zoom hold of one layer. Places are on the lattice. */
export interface LayerSample {
  name: string;
  zoom: number;
  /** Each weighs as many features of its tile as it stands for. */
  features: (Pick<VectorTileFeature, 'id' | 'type' | 'properties'> & { weight: number })[];
  /** Of the first zoom that has the layer: a place on each feature, and the box of each path. */
  places: [x: number, y: number][];
  boxes: [left: number, top: number, right: number, bottom: number][];
}

interface Plan {
  zooms: number[];
  bounds: Bounds;
  center: Place;
  expected: LayerFacts[];
}

const FEATURES_PER_TILE = 1000;

/** Ordered by zoom. A damaged tile is passed over: the page reports it when it is asked for. */
export async function sampleZooms(
  tileset: Surveyed,
  { zooms, bounds, center, expected }: Plan,
): Promise<LayerSample[]> {
  if (zooms.length === 0) return [];
  const toMvt = await mvtReader(tileset as Tileset, 'the tileset');
  const samples: LayerSample[] = [];
  let found: { zoom: number; tiles: Address[] } | undefined;

  for (const zoom of zooms.toSorted((a, b) => a - b)) {
    const parents = found?.zoom === zoom - 1 ? found.tiles : [];
    const [tiles, tried] = [[] as Address[], new Set<string>()];
    const read = async (addresses: Address[]): Promise<void> => {
      for (const [x, y] of addresses) {
        if (tried.has(`${x}/${y}`)) continue;
        tried.add(`${x}/${y}`);
        try {
          const stored = await tileset.tile(zoom, x, y);
          if (!stored?.bytes.length) continue;
          addTile(samples, toMvt(zoom, { ...stored, x, y }), zoom, [x, y]);
          tiles.push([x, y]);
        } catch {}
      }
    };
    const grid = gridOver(bounds, zoom);
    await read([...(grid.isAll || parents.length === 0 ? grid.tiles : childrenOf(parents)), tileAt(center, zoom)]);
    const isMissed = ({ name, minZoom }: LayerFacts) => minZoom === zoom && samples.every((seen) => seen.name !== name);
    const mayMiss = parents.length === 0 || tiles.length === 0 || expected.some(isMissed);
    if (!grid.isAll && mayMiss) await read(await listSome(tileset, zoom).catch(() => []));
    found = { zoom, tiles };
  }
  return samples;
}

function addTile(samples: LayerSample[], mvt: Uint8Array, zoom: number, address: Address): void {
  for (const [name, layer] of Object.entries(new VectorTile(new PbfReader(mvt)).layers)) {
    const own = samples.filter((sample) => sample.name === name);
    const sample = own.find((each) => each.zoom === zoom) ?? { name, zoom, features: [], places: [], boxes: [] };
    if (!own.includes(sample)) samples.push(sample);
    const taken = spacedIndexes(layer.length, FEATURES_PER_TILE);
    for (const index of taken) {
      const feature = layer.feature(index);
      const { id, type, properties } = feature;
      const [left, top, right, bottom] = feature.bbox();
      // What lies mostly in the buffer is counted by a neighbour, if at all.
      const isOwn = [left + right, top + bottom].every((twice) => twice >= 0 && twice <= 2 * layer.extent);
      if (isOwn) sample.features.push({ id, type, properties, weight: layer.length / taken.length });
      if ((own[0] ?? sample) === sample) addShape(sample, feature, address);
    }
  }
}

function addShape({ zoom, places, boxes }: LayerSample, feature: VectorTileFeature, [column, row]: Address): void {
  const { extent } = feature;
  const toLattice = (tile: number, steps: number): number =>
    ((tile + Math.max(0, Math.min(extent, steps)) / extent) * WORLD) / 2 ** zoom;
  let isPlaced = false;
  for (const path of feature.loadGeometry()) {
    let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
    for (const { x, y } of path) {
      [left, right] = [Math.min(left, x), Math.max(right, x)];
      [top, bottom] = [Math.min(top, y), Math.max(bottom, y)];
    }
    // What lies in the buffer alone belongs to a neighbour, which may be at the other end of the world.
    if (Math.min(right, bottom) < 0 || Math.max(left, top) > extent) continue;
    boxes.push([toLattice(column, left), toLattice(row, top), toLattice(column, right), toLattice(row, bottom)]);
    const { x, y } = path.find(
      (vertex) => Math.min(vertex.x, vertex.y) >= 0 && Math.max(vertex.x, vertex.y) <= extent,
    ) ?? {
      x: (left + right) / 2,
      y: (top + bottom) / 2,
    };
    if (!isPlaced) places.push([toLattice(column, x), toLattice(row, y)]);
    isPlaced = true;
  }
}
