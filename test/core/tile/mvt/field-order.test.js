import { PbfReader } from 'pbf';
import { expect, test } from 'vitest';
import { FEATURE, LAYER, TILE_LAYER } from '../../../../src/core/tile/mvt/mvt-fields.ts';
import { TileIndex } from '../../../../src/core/tiler/live/tile-index.ts';

test("a feature's type comes before its geometry, as GDAL needs", () => {
  const bytes = new TileIndex({ type: 'Point', coordinates: [1, 1] }, { maxZoom: 0 }).getTileBytes(0, 0, 0);
  const inside = (wanted, read) => (field, fields, reader) => field === wanted && reader.readMessage(read, fields);
  const noteField = (field, fields) => fields.push(field);
  const fields = new PbfReader(bytes).readFields(inside(TILE_LAYER, inside(LAYER.feature, noteField)), []);
  expect(fields).toEqual([FEATURE.type, FEATURE.geometry]);
});
