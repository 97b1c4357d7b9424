import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { tileIdToZxy } from 'pmtiles';
import { toMbtilesRows } from '../mbtiles-rows.ts';
import { type Described, type Metadata, metadataOf, tileJson } from '../tilejson.ts';
import type { StoredRun, TileWriter, WriterOptions } from './tile-writer.ts';

export const TILEJSON_FILE = 'tiles.json';
export const METADATA_FILE = 'metadata.json';

/** Writes a file `z/x/y.pbf` or `.mlt` for each tile, with TileJSON for maps and `metadata.json` for GDAL. */
export class FolderWriter implements TileWriter {
  private readonly folder: string;
  private readonly options: WriterOptions;
  private readonly ending: string;
  private readonly columnsMade = new Set<string>();
  private bytesWritten = 0;

  constructor(folder: string, options: WriterOptions) {
    mkdirSync(folder);
    this.folder = folder;
    this.options = options;
    this.ending = options.tileFormat === 'mlt' ? 'mlt' : 'pbf';
  }

  async add({ tileId, count, bytes }: StoredRun): Promise<void> {
    for (let i = 0; i < count; i++) {
      const [z, x, y] = tileIdToZxy(tileId + i);
      const column = `${z}/${x}`;
      if (!this.columnsMade.has(column)) mkdirSync(join(this.folder, column), { recursive: true });
      this.columnsMade.add(column);
      this.write(`${column}/${y}.${this.ending}`, bytes);
      await this.options.pause();
    }
  }

  finish(info: Described, given?: Partial<Metadata>): number {
    // Where the folder will be served is not known, so the URL is relative to the TileJSON.
    this.writeJson(TILEJSON_FILE, { ...tileJson(info, `{z}/{x}/{y}.${this.ending}`, this.options), ...given });
    this.writeJson(METADATA_FILE, toMbtilesRows({ ...metadataOf(info, this.options), ...given }));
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
