import { listNames } from '../../../core/source/formats/columns.ts';
import { DbfTable, faultOfDbf } from '../../../core/source/formats/dbf.ts';
import {
  type BadFeature,
  orBadFeature,
  type RawFeature,
  type RawLayer,
  Refusal,
} from '../../../core/source/formats/raw-layer.ts';
import { indexFits, parseShape, shapeRecords } from '../../../core/source/formats/shp.ts';
import { decoderOf } from './dbf-text.ts';
import type { InputFile } from './input-file.ts';
import type { ReaderContext } from './readers.ts';

export async function readShapefile(file: InputFile, context: ReaderContext): Promise<RawLayer> {
  const [shp, shx] = [await file.bytes(), await file.sibling('shx')];
  const index = shx && indexFits(shx, shp) ? shx : undefined;
  if (shx && !index) context.leaveOut('its .shx does not fit the .shp, and is passed over; export the parts together');
  const table = await openTable(file, context);

  function* features(): Generator<RawFeature | BadFeature> {
    const mismatch = (shapeCount: string) =>
      new Refusal(`there are ${shapeCount} shapes but ${table?.count} rows in the .dbf; export the parts together`);
    let n = 0;
    for (const record of shapeRecords(shp, index)) {
      if (n === table?.count) throw mismatch(`over ${n}`);
      const properties = table && n < table.wholeCount ? table.record(n) : null;
      n++;
      if (properties === undefined) continue;
      yield orBadFeature(() => ({ geometry: parseShape(record, context.options.longEdges), properties }));
    }
    if (table && n < table.count) throw mismatch(`${n}`);
  }
  return { crs: await file.siblingText('prj'), count: table?.count, features: features() };
}

async function openTable(file: InputFile, context: ReaderContext): Promise<DbfTable | undefined> {
  const { leaveOut, needs } = context;
  const dbf = await file.sibling('dbf');
  const fault = dbf ? faultOfDbf(dbf) : 'there is no .dbf beside it';
  if (!dbf || fault) {
    leaveOut(`${fault}, so its features have no properties; export or download all its parts again`);
    return undefined;
  }
  const table = new DbfTable(dbf, decoderOf(dbf, await file.siblingText('cpg'), context), needs);
  const { unreadFields, count, wholeCount } = table;
  if (unreadFields.length > 0) {
    leaveOut(`the memo or binary fields ${listNames(unreadFields)} are left out; export them as text to keep them`);
  }
  if (wholeCount < count) {
    const features = `the features from ${wholeCount + 1} to ${count}`;
    leaveOut(`its .dbf is cut short, so ${features} have no properties; export or download it again`);
  }
  return table;
}
