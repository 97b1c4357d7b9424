import { DovetileError } from '../../base/errors.ts';
import { listNames } from '../../source/formats/list-names.ts';
import { NotSpatial } from '../../source/formats/raw-layer.ts';
import { utf8TextOf } from './bytes.ts';
import type { InputFile } from './input-file.ts';
import { endingOf, findSibling, layerNameOf, type Origin } from './origin.ts';
import type { ZipEntry } from './platform.ts';
import { SAVE_AS_CSV } from './sniff.ts';

const DATA_ENDING = /^(shp|shz|gpkg|fgb|(geo)?parquet|zip|csv|tsv|(geo|topo|nd|ndgeo)?json(l|s|seq)?)$/;
/** A download often holds these as a second copy of its data, so they are read only where there is nothing else. */
const COPY_ENDING = /^(km[lz]|gpx)$/;
/** What macOS and version control leave in a folder. */
const HIDDEN = /(^|\/)(__MACOSX\/|\.[^./])/;

/**
 * The entries of a zip whose endings promise data, in the order of their names; or its only entry. Among `tables`, a .dbf
 * counts without its .shp.
 */
export async function dataInZip(file: InputFile, tables = false): Promise<{ data: Origin[]; copies: Origin[] }> {
  const bytes = await file.bytes();
  if (file.plain) file.context.budget.notePacked(bytes.size);
  const entries = new Map<string, ZipEntry>();
  for (const entry of await file.context.platform.zipEntries(bytes)) {
    const path = pathOf(entry);
    if (!path.endsWith('/') && !HIDDEN.test(path)) entries.set(path, entry);
  }
  if (entries.has('[Content_Types].xml') || entries.has('mimetype'))
    throw new NotSpatial(`${file.name}: ${SAVE_AS_CSV}`);

  const paths = [...entries.keys()].sort();
  const originOf = (path: string): Origin => {
    const name = `${file.name}/${path}`;
    const entry = entries.get(path) as ZipEntry;
    return {
      name,
      // The main file of every KMZ has this name, which would make a poor one for its layer.
      path: path === 'doc.kml' ? `${layerNameOf(file.origin.path)}.kml` : path,
      size: 0,
      chunks() {
        // The library holds the entry to its stated size, so that a bomb is refused before any of it is unpacked.
        file.context.budget.spend(entry.size, name);
        return unzip(entry, name);
      },
      async sibling(ending) {
        const found = findSibling(paths, path, ending);
        return found ? originOf(found) : undefined;
      },
    };
  };
  const [data, copies] = [DATA_ENDING, COPY_ENDING].map((ending) =>
    paths.filter((path) => ending.test(endingOf(path))),
  );
  if (tables) data.push(...paths.filter((path) => endingOf(path) === 'dbf' && !findSibling(paths, path, 'shp')));
  if (paths.length === 1) return { data: paths.map(originOf), copies: [] };
  if (data.length + copies.length > 0) return { data: data.map(originOf), copies: copies.map(originOf) };
  const content = paths.length > 0 ? `only ${listNames(paths)}` : 'nothing';
  throw new NotSpatial(`${file.name} holds ${content}; unpack it and name the file with the data, or convert that`);
}

/** macOS writes names in UTF-8 without saying so, and with accents apart from their letters. */
function pathOf({ path, pathBytes }: ZipEntry): string {
  return utf8TextOf(pathBytes)?.replaceAll('\\', '/').normalize() ?? path;
}

async function* unzip(entry: ZipEntry, name: string): AsyncGenerator<Uint8Array> {
  if (entry.isEncrypted || !entry.hasUsualMethod) {
    const cause = entry.isEncrypted ? 'has a password' : 'is packed by a method other than deflate';
    throw new DovetileError('INPUT_UNREADABLE', `${name} ${cause}; unpack the zip first`);
  }
  try {
    yield* entry.chunks();
  } catch (error) {
    const message = `${name} is damaged (${(error as Error).message}); zip or download it again`;
    throw new DovetileError('INPUT_MALFORMED', message, { cause: error });
  }
}
