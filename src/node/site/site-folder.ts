// A site may share its folder with other files, such as `CNAME` and `.git`. So the folder stays, and only the site's own
// entries are replaced.
import {
  existsSync,
  lstatSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmdirSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join, resolve, toNamespacedPath } from 'node:path';
import { DovetileError } from '../../core/base/errors.ts';
import { checkWritable, explainWriteError } from '../archive/write/output.ts';
import { renamePatiently, tryToRemove } from '../system/busy-files.ts';
import { FILES_FOLDER, PAGE } from './page-files.ts';

export const STYLE_FILE = 'style.json';
export const DESCRIPTION_FILE = 'map.json';
export const TILES_FOLDER = 'tiles';

/** The page comes last, so that it never lacks a file. */
const ENTRIES = [TILES_FOLDER, FILES_FOLDER, STYLE_FILE, DESCRIPTION_FILE, PAGE];
/** Lists what was written, in which a folder of tiles is one line. */
const MANIFEST = `${FILES_FOLDER}/files.txt`;
const TILE_FILE = /^(tiles\/[^/]+\/)(\d+\/\d+\/\d+\.(pbf|mlt)|(list|tiles|metadata)\.json)$/;
const BROWSER_FILE = /(^|\/)(\.DS_Store|Thumbs\.db|desktop\.ini)$/;
const PAGE_MARK = 'data-mode="site"';

/** Throws unless a site may be written in this folder, which need not exist. */
export function checkSiteFolder(folder: string, force: boolean, inputs: string[] = []): void {
  if (/^$|\.(html?|pmtiles|mbtiles)$/i.test(folder)) {
    throw new DovetileError('BAD_OPTION', `the output is "${folder}", but a site is a folder; name one, such as site`);
  }
  try {
    if (existsSync(folder) && !statSync(folder).isDirectory()) refuse(`${folder} exists and is not a folder`);
    checkWritable(resolve(folder));
    if (!existsSync(folder)) return;
    const input = inputs.find((path) => existsSync(path) && realpathSync(path) === realpathSync(folder));
    if (input) refuse(`${folder} is also an input`);
    const written = new Set(readIfThere(join(folder, MANIFEST)).split('\n'));
    if (!readIfThere(join(folder, PAGE)).includes(PAGE_MARK)) written.delete(PAGE);
    let isSite = false;
    for (const file of filesOfSite(folder)) {
      if (!written.has(lineOf(file))) {
        refuse(`${folder} holds ${file}, which dovetile site did not write, so even --force will not replace it`);
      }
      isSite = true;
    }
    if (isSite && !force) throw new DovetileError('OUTPUT_EXISTS', `${folder} holds a site; use --force to replace it`);
  } catch (error) {
    throw explainWriteError(error, folder);
  }
}

/** Has `write` make the site in a hidden folder, and then moves it into place. If it throws, the disk is as it was. */
export async function writeSiteFolder(folder: string, force: boolean, write: (draft: string) => Promise<void>) {
  let [firstMade, staging]: (string | undefined)[] = [];
  try {
    firstMade = mkdirSync(resolve(folder), { recursive: true });
    staging = mkdtempSync(join(folder, '.dovetile-'));
    const [draft, aside] = [join(staging, 'new'), join(staging, 'old')];
    for (const made of [draft, aside, join(draft, TILES_FOLDER)]) mkdirSync(made);
    await write(draft);
    const summary = finishDraft(draft);
    // Copying takes long enough for someone to have put something there.
    checkSiteFolder(folder, force);
    const old = ENTRIES.filter((entry) => existsSync(join(folder, entry))).reverse();
    const moves = [...old.map((entry) => [folder, aside, entry]), ...ENTRIES.map((entry) => [draft, folder, entry])];
    moveAll(moves, () => {
      staging = undefined;
      return new DovetileError(
        'OUTPUT_UNWRITABLE',
        `cannot write ${folder}, nor put back what was there; move it back from ${aside}`,
      );
    });
    return summary;
  } catch (error) {
    throw explainWriteError(error, folder);
  } finally {
    if (staging) tryToRemove(staging);
    if (firstMade) removeIfEmpty(resolve(folder), firstMade);
  }
}

function finishDraft(draft: string): { files: number; bytes: number } {
  const [lines, summary] = [new Set([MANIFEST]), { files: 1, bytes: 0 }];
  for (const file of filesOfSite(draft)) {
    lines.add(lineOf(file));
    summary.files++;
    summary.bytes += statSync(join(draft, file)).size;
  }
  writeFileSync(join(draft, MANIFEST), `${[...lines].join('\n')}\n`);
  return summary;
}

/** All or none. Nothing here yields, so no signal handler runs in between. */
function moveAll(moves: string[][], onStuck: () => Error): void {
  for (const [i, [from, to, entry]] of moves.entries()) {
    try {
      renamePatiently(join(from, entry), join(to, entry));
    } catch (error) {
      try {
        for (const [was, is, moved] of moves.slice(0, i).reverse()) renamePatiently(join(is, moved), join(was, moved));
      } catch {
        throw onStuck();
      }
      throw error;
    }
  }
}

/** What lies at the names that a site takes, as paths with forward slashes. Links are not followed. */
function* filesOfSite(folder: string, entries = ENTRIES): Iterable<string> {
  for (const entry of entries) {
    const stats = lstatSync(join(folder, entry), { throwIfNoEntry: false });
    if (stats?.isDirectory())
      yield* filesOfSite(
        folder,
        readdirSync(join(folder, entry)).map((name) => `${entry}/${name}`),
      );
    else if (stats && !BROWSER_FILE.test(entry)) yield entry;
  }
}

function lineOf(file: string): string {
  return TILE_FILE.exec(file)?.[1] ?? file;
}

function readIfThere(path: string): string {
  return existsSync(path) && statSync(path).isFile() ? readFileSync(path, 'utf8') : '';
}

function removeIfEmpty(innermost: string, outermost: string): void {
  try {
    for (
      let path = toNamespacedPath(innermost);
      path.length >= toNamespacedPath(outermost).length;
      path = dirname(path)
    )
      rmdirSync(path);
  } catch {
    // It holds the site, or something that is not ours.
  }
}

function refuse(cause: string): never {
  throw new DovetileError('OUTPUT_EXISTS', `${cause}; choose another output`);
}
