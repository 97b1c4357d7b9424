/** How input files are read, where a file does not say or says it wrongly. Each applies to all inputs. */
export interface ReadOptions {
  /** The coordinate system, in place of the file's own: `EPSG:2154`, a PROJ string, or WKT. */
  crs?: string;
  /** Reads each position's second number as its first, for files that put latitude or northing first. */
  swapAxes?: boolean;
  /** The code page of text that is not Unicode, such as `windows-1252` or `shift_jis`. */
  encoding?: string;
  /** The layers to read from a GeoPackage, a zip or a TopoJSON. By default, all. */
  sourceLayers?: readonly string[];
  /** The column of a CSV or Parquet file that holds the longitude or easting. */
  lonColumn?: string;
  /** The column of a CSV or Parquet file that holds the latitude or northing. */
  latColumn?: string;
  /** The column of a CSV or Parquet file that holds the geometry, as WKT, WKB or GeoJSON. */
  geometryColumn?: string;
  /** The character between the fields of a CSV file. */
  delimiter?: string;
  /** The decimal mark of a CSV file's numbers. */
  decimal?: 'point' | 'comma';
  /** The columns of a CSV file that stay text although they hold only numbers. */
  textColumns?: readonly string[];
}
