import { stat } from 'node:fs/promises';
import { openTileset } from '../node/open-tileset.ts';

export async function isTileset(path: string): Promise<boolean> {
  const stats = await stat(path).catch(() => undefined);
  if (stats?.isDirectory() || /\.pmtiles$/i.test(path)) return true;
  if (!stats?.isFile()) return false;
  const tileset = await openTileset(path).catch(() => undefined);
  await tileset?.close();
  return tileset !== undefined;
}
