import { type Dirent, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { METADATA_FILE, TILEJSON_FILE } from './folder-writer.ts';

/** File browsers leave these in any folder that they show. */
const BROWSER_FILES = new Set(['.DS_Store', 'Thumbs.db', 'desktop.ini']);
const TILE_DEPTH = 2;

/** The first thing in a folder that is no part of a z/x/y tileset, as a relative path. */
export function findForeignFile(folder: string): string | undefined {
  const entries = entriesOf(folder);
  const others = entries.filter((entry) => !isDescription(folder, entry));
  // Without a description, 2024/1/15.pbf could be anything.
  if (others.length === entries.length) return entries[0]?.name;
  return findAmongTiles(folder, others, 0);
}

function findAmongTiles(folder: string, entries: Dirent[], depth: number): string | undefined {
  for (const entry of entries) {
    if (depth === TILE_DEPTH && entry.isFile() && /^\d+\.(pbf|mvt|mlt)$/.test(entry.name)) continue;
    if (depth === TILE_DEPTH || !entry.isDirectory() || !/^\d+$/.test(entry.name)) return entry.name;
    const path = join(folder, entry.name);
    const foreign = findAmongTiles(path, entriesOf(path), depth + 1);
    if (foreign) return join(entry.name, foreign);
  }
  return undefined;
}

function isDescription(folder: string, entry: Dirent): boolean {
  if (!entry.isFile() || (entry.name !== METADATA_FILE && entry.name !== TILEJSON_FILE)) return false;
  return readFileSync(join(folder, entry.name), 'utf8').includes('vector_layers');
}

function entriesOf(folder: string): Dirent[] {
  return readdirSync(folder, { withFileTypes: true }).filter(({ name }) => !BROWSER_FILES.has(name));
}
