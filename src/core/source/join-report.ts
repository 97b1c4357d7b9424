/** How many there are of something, and some of their keys. */
export interface Counted {
  count: number;
  examples: string[];
}

/** How a table and the features matched, before any filter. Examples are keys: up to five, the least first. */
export interface JoinReport {
  /** The table's file, or a description of rows in memory. */
  table: string;
  /** The features' property, and the table's column. */
  key: string;
  column: string;
  /** The layers in which some feature has the key. The others are left alone, and not counted. */
  layers: string[];
  matchedFeatures: number;
  /** These two count the features and rows that have no key too. */
  unmatchedFeatures: Counted;
  unmatchedRows: Counted;
  featuresWithoutKey: number;
  rowsWithoutKey: number;
  /** The matched features whose key differs from their row's by leading zeros, case or spaces. */
  looseMatches: Counted & { rowKeys: string[] };
  /** The unmatched features whose key would match in that way, were there not several ways to do so. */
  ambiguousFeatures: Counted;
}
