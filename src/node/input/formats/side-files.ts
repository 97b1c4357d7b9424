import { readdirSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { endingOf, findSibling } from '../../../core/input/files/origin.ts';

const SIDE_ENDINGS = new Map([
  ['shp', ['dbf', 'prj', 'cpg', 'shx']],
  ['dbf', ['cpg']],
  ['csv', ['prj']],
  ['tsv', ['prj']],
]);

/** The other files that are read with an input, as its ending tells. One that is missing gets the name it would have. */
export function sideFilesOf(path: string): string[] {
  // SQLite keeps the latest changes there while another program has the file open.
  if (endingOf(path) === 'gpkg') return [`${path}-wal`];
  const endings = SIDE_ENDINGS.get(endingOf(path));
  if (!endings) return [];
  const [folder, name] = [dirname(path), basename(path)];
  const names = namesIn(folder);
  const stem = name.replace(/\.\w+(\.gz)?$/i, '');
  return endings.map((ending) => join(folder, findSibling(names, name, ending) ?? `${stem}.${ending}`));
}

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    // Reading will say what is wrong with it.
    return [];
  }
}
