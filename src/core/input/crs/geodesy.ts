import type Proj4 from 'proj4';

export interface EsriEntry {
  wkid: number;
  latestWkid: number;
  /** The geographic system of a projected one. */
  gcsWkid?: number;
  /** As in a .prj file: "GCS_OSGB_1936". */
  name: string;
  /** In words: "OSGB 1936". */
  description: string;
  wkt: string;
  extent: { slat: number; nlat: number; llon: number; rlon: number }[];
}

/**
 * The large things that coordinate systems need. Each is loaded when it is first asked for, and without `await`, because
 * a GeoJSON parser meets a `crs` in the middle of a chunk.
 */
export interface Geodesy {
  proj4(): typeof Proj4;
  /** The lists of @esri/proj-codes. */
  geographicSystems(): EsriEntry[];
  projectedSystems(): EsriEntry[];
  /** The text of a file in tables/, which bench/crs-tables.js has made from the EPSG Dataset. */
  table(name: TableName): string;
}

type TableName = 'codes' | 'datums';

/** The first row that has a key, such as "EPSG:4314" or "name dhdn". No other row is parsed, so a search needs no cache. */
export function rowWith<Row>(geodesy: Geodesy, table: TableName, key: string): Row | undefined {
  const rows = geodesy.table(table);
  const at = rows.indexOf(JSON.stringify(key));
  if (at < 0) return undefined;
  return JSON.parse(rows.slice(rows.lastIndexOf('\n', at) + 1, rows.indexOf('\n', at)));
}
