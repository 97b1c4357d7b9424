import { existsSync } from 'node:fs';
import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { basename, join, resolve } from 'node:path';
import { DovetileError } from '../../core/base/errors.ts';
import { isTileset, openTileset, type Tileset } from '../archive/read/open-tileset.ts';
import { badTileset } from '../archive/read/tileset.ts';
import { checkInputs } from '../input/formats/input.ts';
import { type ColorMode, choicesFor, findUnknownChoice } from './model/choices.ts';
import { layersOf, type MapDescription } from './model/description.ts';
import { styleOf } from './model/style.ts';
import { CONTENT_POLICY, FILES_FOLDER, PAGE, PAGE_FILES, pageFileUrl } from './page-files.ts';
import { checkSiteFolder, DESCRIPTION_FILE, STYLE_FILE, writeSiteFolder } from './site-folder.ts';
import { copyTiles, placeOfTiles } from './site-tiles.ts';
import { survey } from './survey/survey.ts';

export interface SiteOptions {
  tilesets: string[];
  output: string;
  title?: string;
  colorBy?: string;
  colorAs?: ColorMode;
  labelBy?: string;
  /** Whether the host answers range requests. If not, each tile becomes a file. */
  rangeRequests: boolean;
  force?: boolean;
  signal?: AbortSignal;
  onWarning(message: string): void;
}

export interface SiteSummary {
  files: number;
  bytes: number;
}

/** Writes the viewer's map of some tilesets as a static folder. */
export async function writeSite(options: SiteOptions): Promise<SiteSummary> {
  const { tilesets: paths, output, force = false, rangeRequests, signal } = options;
  // A tileset that is converted is opened twice.
  const told = new Set<string>();
  const onWarning = (message: string): void => {
    if (!told.has(message)) options.onWarning(message);
    told.add(message);
  };
  const names = namesOf(paths);
  checkSiteFolder(output, force, paths);
  const opened: Tileset[] = [];
  try {
    for (const path of paths) opened.push(await openInput(path, onWarning));
    const description: MapDescription = { title: options.title ?? names.join(', '), tilesets: [] };
    for (const [i, tileset] of opened.entries()) {
      const facts = await survey(tileset);
      if (facts.layers.length === 0)
        throw badTileset(paths[i], 'it has no layer to draw; check it with dovetile inspect');
      description.tilesets.push({ ...facts, name: names[i], ...placeOfTiles(names, i, tileset, rangeRequests).urls });
    }
    description.choices = `${checkedChoices(description, options)}`;
    return await writeSiteFolder(output, force, async (folder) => {
      await writePage(folder, description);
      for (const [i, tileset] of opened.entries()) {
        const target = join(folder, placeOfTiles(names, i, tileset, rangeRequests).path);
        await copyTiles({ tileset, path: paths[i], target, rangeRequests, signal, onWarning });
      }
      signal?.throwIfAborted();
    });
  } finally {
    await Promise.all(opened.map((tileset) => tileset.close()));
  }
}

async function openInput(path: string, onWarning: SiteOptions['onWarning']): Promise<Tileset> {
  if (existsSync(path) && !(await isTileset(path))) {
    throw badTileset(path, `this is no tileset; make one of a source with: dovetile build ${path} -o tiles.pmtiles`);
  }
  return openTileset(path, onWarning);
}

/** Those that `serve` would give. Namesakes are numbered. */
function namesOf(paths: string[]): string[] {
  const names: string[] = [];
  for (const path of paths) {
    const [{ layer: own }] = checkInputs([basename(resolve(path)) || 'tiles']);
    let name = own;
    for (let n = 2; names.includes(name); n++) name = `${own}-${n}`;
    names.push(name);
  }
  return names;
}

function checkedChoices(description: MapDescription, { colorBy, colorAs, labelBy }: SiteOptions): URLSearchParams {
  const given = Object.entries({ 'color-by': colorBy, 'color-as': colorAs, 'label-by': labelBy });
  const query = new URLSearchParams(given.filter((pair): pair is [string, string] => pair[1] !== undefined));
  const layers = layersOf(description);
  for (const [choice, value] of query) {
    const problem = findUnknownChoice(layers, new URLSearchParams({ [choice]: value }));
    if (problem) throw new DovetileError('BAD_OPTION', `--${choice}: ${problem}`);
  }
  if (colorAs && !colorBy) throw new DovetileError('BAD_OPTION', '--color-as needs a property; add --color-by');
  if (colorAs === 'classes' && !layers.some((layer) => choicesFor(layer, query).colorAs === 'classes')) {
    const remedy = 'leave out --color-as, or build with numbers in that property';
    throw new DovetileError('BAD_OPTION', `"${colorBy}" is not a number, so it has no classes; ${remedy}`);
  }
  return query;
}

async function writePage(folder: string, description: MapDescription): Promise<void> {
  await mkdir(join(folder, FILES_FOLDER));
  // Not copied, as the package's files may be read-only.
  for (const name of PAGE_FILES) await writeFile(join(folder, FILES_FOLDER, name), await readFile(pageFileUrl(name)));
  const title = description.title.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
  const head = `<meta http-equiv="Content-Security-Policy" content="${CONTENT_POLICY}" />\n    <title>${title}</title>`;
  const page = (await readFile(pageFileUrl(PAGE), 'utf8'))
    .replace('data-mode="viewer"', 'data-mode="site"')
    .replace('<title>Dovetile</title>', () => head);
  const style = styleOf(description, new URLSearchParams(description.choices), FILES_FOLDER);
  await writeFile(join(folder, PAGE), page);
  await writeFile(join(folder, STYLE_FILE), `${JSON.stringify(style, null, 2)}\n`);
  await writeFile(join(folder, DESCRIPTION_FILE), JSON.stringify(description));
}
