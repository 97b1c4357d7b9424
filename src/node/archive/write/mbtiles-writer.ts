import { statSync } from 'node:fs';
import type { Database, Statement } from 'node-sqlite3-wasm';
import { tileIdToZxy } from 'pmtiles';
import { isSqliteError, loadSqlite } from '../../system/sqlite.ts';
import { toMbtilesRows } from '../mbtiles-rows.ts';
import { type Described, type Metadata, metadataOf } from '../tilejson.ts';
import { ContentIndex } from './content-index.ts';
import type { StoredRun, TileWriter, WriterOptions } from './tile-writer.ts';

/** "MPBX", by which `file` knows MBTiles. */
const APPLICATION_ID = 0x4d504258;

// There is no journal, as a file that is not finished is thrown away. The tables have the names by which Martin
// knows a file that stores equal tiles once under a number. In `map` and `images` it would want their hashes.
const SCHEMA = `
PRAGMA application_id = ${APPLICATION_ID};
PRAGMA journal_mode = OFF;
PRAGMA cache_size = -16000;
BEGIN;
CREATE TABLE metadata (name TEXT NOT NULL PRIMARY KEY, value TEXT);
CREATE TABLE tiles_data (tile_data_id INTEGER PRIMARY KEY, tile_data BLOB);
CREATE TABLE tiles_shallow (
  zoom_level INTEGER, tile_column INTEGER, tile_row INTEGER, tile_data_id INTEGER,
  PRIMARY KEY (zoom_level, tile_column, tile_row)
) WITHOUT ROWID;
CREATE VIEW tiles AS
  SELECT zoom_level, tile_column, tile_row, tile_data FROM tiles_shallow JOIN tiles_data USING (tile_data_id);`;

/** Writes MBTiles 1.3 in one transaction. */
export class MbtilesWriter implements TileWriter {
  private readonly path: string;
  private readonly options: WriterOptions;
  private readonly database: Database;
  private readonly addImage: Statement;
  private readonly addPlace: Statement;
  private readonly contents = new ContentIndex();

  constructor(path: string, options: WriterOptions) {
    this.path = path;
    this.options = options;
    this.database = writing(() => new (loadSqlite().Database)(path));
    try {
      writing(() => this.database.exec(SCHEMA));
    } catch (error) {
      this.database.close();
      throw error;
    }
    this.addImage = this.database.prepare('INSERT INTO tiles_data VALUES (?, ?)');
    this.addPlace = this.database.prepare('INSERT INTO tiles_shallow VALUES (?, ?, ?, ?)');
  }

  async add({ tileId, count, bytes }: StoredRun): Promise<void> {
    const newImage = this.contents.size;
    const image = this.contents.offsetOf(bytes, newImage);
    if (image === newImage) writing(() => this.addImage.run([image, bytes]));
    for (let i = 0; i < count; i++) {
      const [z, x, y] = tileIdToZxy(tileId + i);
      // Rows count from the south.
      writing(() => this.addPlace.run([z, x, 2 ** z - 1 - y, image]));
      await this.options.pause();
    }
  }

  finish(info: Described, given?: Partial<Metadata>): number {
    const rows = Object.entries(toMbtilesRows({ ...metadataOf(info, this.options), ...given }));
    writing(() => {
      for (const row of rows) this.database.run('INSERT INTO metadata VALUES (?, ?)', row);
      this.database.exec('COMMIT');
    });
    return statSync(this.path).size;
  }

  close(): void {
    for (const statement of [this.addImage, this.addPlace]) {
      try {
        statement.finalize();
      } catch {
        // It repeats the error of its last run, which has been thrown already.
      }
    }
    this.database.close();
  }
}

/** SQLite hides why the system refused a write. On a file that it has just made, the likely cause is a full disk. */
function writing<T>(work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw isSqliteError(error) ? Object.assign(error, { syscall: 'write', code: 'ENOSPC' }) : error;
  }
}
