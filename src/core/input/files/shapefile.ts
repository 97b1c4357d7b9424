import { DbfTable, faultOfDbf } from '../../source/formats/dbf.ts';
import { listNames } from '../../source/formats/list-names.ts';
import {
  type BadFeature,
  type ByteSource,
  orBadFeature,
  type RawFeature,
  type RawLayer,
  Refusal,
} from '../../source/formats/raw-layer.ts';
import { indexFits, parseShape, shapeRecords } from '../../source/formats/shp.ts';
import { decoderOf } from './dbf-text.ts';
import type { InputFile } from './input-file.ts';
import { endingOf } from './origin.ts';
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

/** The rows of a .dbf, or of the one beside a .shp. */
export async function* readDbf(file: InputFile, context: ReaderContext): AsyncGenerator<RawLayer> {
  const dbf = endingOf(file.origin.path) === 'dbf' ? await file.bytes() : await file.sibling('dbf');
  const fault = dbf ? faultOfDbf(dbf) : 'there is no .dbf beside it';
  if (!dbf || fault) throw new Refusal(`${fault}; export or download it again`);
  const table = await tableOf(dbf, file, context);
  function* features(): Generator<RawFeature> {
    for (let n = 0; n < table.wholeCount; n++) {
      const properties = table.record(n);
      if (properties) yield { geometry: null, properties };
    }
  }
  yield { features: features() };
}

async function openTable(file: InputFile, context: ReaderContext): Promise<DbfTable | undefined> {
  const dbf = await file.sibling('dbf');
  const fault = dbf ? faultOfDbf(dbf) : 'there is no .dbf beside it';
  if (!dbf || fault) {
    context.leaveOut(`${fault}, so its features have no properties; export or download all its parts again`);
    return undefined;
  }
  return tableOf(dbf, file, context);
}

async function tableOf(dbf: ByteSource, file: InputFile, context: ReaderContext): Promise<DbfTable> {
  const { leaveOut, needs } = context;
  const table = new DbfTable(dbf, decoderOf(dbf, await file.siblingText('cpg'), context, file.context.platform), needs);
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
