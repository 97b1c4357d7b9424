import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { tileIdToZxy } from 'pmtiles';
import type { TilesetInfo } from '../tileset-info.ts';
import type { StoredRun, TileWriter, WriterOptions } from './tile-writer.ts';
import { type Metadata, metadataOf, tileJson } from './tilejson.ts';

export const TILEJSON_FILE = 'tiles.json';
export const METADATA_FILE = 'metadata.json';

/** Writes a file `z/x/y.pbf` for each tile, with TileJSON for maps and `metadata.json` for GDAL and MBTiles tools. */
export class FolderWriter implements TileWriter {
  private readonly folder: string;
  private readonly options: WriterOptions;
  private readonly columnsMade = new Set<string>();
  private bytesWritten = 0;

  constructor(folder: string, options: WriterOptions) {
    mkdirSync(folder);
    this.folder = folder;
    this.options = options;
  }

  async add({ tileId, count, bytes }: StoredRun): Promise<void> {
    for (let i = 0; i < count; i++) {
      const [z, x, y] = tileIdToZxy(tileId + i);
      const column = `${z}/${x}`;
      if (!this.columnsMade.has(column)) mkdirSync(join(this.folder, column), { recursive: true });
      this.columnsMade.add(column);
      this.write(`${column}/${y}.pbf`, bytes);
      await this.options.pause();
    }
  }

  finish(info: TilesetInfo): number {
    // Where the folder will be served is not known, so the URL is relative to the TileJSON.
    this.writeJson(TILEJSON_FILE, tileJson(info, '{z}/{x}/{y}.pbf'));
    this.writeJson(METADATA_FILE, mbtilesRows(metadataOf(info)));
    return this.bytesWritten;
  }

  close(): void {}

  private writeJson(name: string, value: object): void {
    this.write(name, Buffer.from(`${JSON.stringify(value, null, 2)}\n`));
  }

  private write(name: string, bytes: Uint8Array): void {
    writeFileSync(join(this.folder, name), bytes);
    this.bytesWritten += bytes.length;
  }
}

/** The metadata table of MBTiles 1.3, where every value is text. */
function mbtilesRows({ vector_layers, ...rest }: Metadata): Record<string, string> {
  const rows = Object.entries(rest).map(([name, value]) => [name, String(value)]);
  return { ...Object.fromEntries(rows), format: 'pbf', json: JSON.stringify({ vector_layers }) };
}
