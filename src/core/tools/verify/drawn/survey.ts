import { VectorTile, type VectorTileFeature, type VectorTileLayer } from '@mapbox/vector-tile';
import { PbfReader } from 'pbf';
import { DovetileError } from '../../../base/errors.ts';
import type { Survey } from '../source/subjects.ts';

export interface EncodedTile {
  x: number;
  y: number;
  /** MVT, not compressed. */
  bytes: Uint8Array;
}

export function surveyTiles(zoom: number, tiles: EncodedTile[], skipped: ReadonlySet<string> = new Set()): Survey {
  const survey: Survey = { layers: new Set(), properties: new Set(), ids: new Set(), extents: new Set(), skipped };
  for (const tile of new Map(tiles.map((tile) => [tile.bytes, tile])).values()) {
    forEachFeature(zoom, tile, (feature, layer) => {
      if (skipped.has(layer.name)) return;
      survey.layers.add(layer.name);
      survey.extents.add(layer.extent);
      if (feature.id !== undefined) survey.ids.add(feature.id);
      for (const name in feature.properties) survey.properties.add(name);
    });
  }
  return survey;
}

/** Decodes a tile with the reference reader, and throws `BAD_TILESET` if that cannot read it. */
export function forEachFeature(
  zoom: number,
  { x, y, bytes }: EncodedTile,
  visit: (feature: VectorTileFeature, layer: VectorTileLayer) => void,
): void {
  try {
    const reader = new PbfReader(bytes);
    const { layers } = new VectorTile(reader);
    if (reader.pos > bytes.length) throw new Error('it is cut short');
    for (const layer of Object.values(layers)) {
      if (!(layer.extent > 0)) throw new Error('a layer has no extent');
      for (let i = 0; i < layer.length; i++) visit(layer.feature(i), layer);
    }
  } catch (cause) {
    const message = `tile ${zoom}/${x}/${y} is not a vector tile: ${(cause as Error).message}`;
    throw new DovetileError('BAD_TILESET', message, { cause });
  }
}
