import { listNames } from './list-names.ts';
import { Refusal } from './raw-layer.ts';
import type { ReadOptions } from './read-options.ts';

/** Which columns of a table hold its geometry, by number. */
export type GeometryColumns = { geometry: number } | { lon: number; lat: number };

const names = (words: string): RegExp => new RegExp(`^(${words})$`);
const holding = (words: string): RegExp => new RegExp(`(^| )(${words})( |$)`);

const LON = 'lon|lng|long|longitude|longitud|longitudine|langengrad|laengengrad|lengtegraad|経度|经度|долгота';
const LAT = 'lat|latitude|latitud|latitudine|breitengrad|breedtegraad|緯度|纬度|широта';
const [X, Y] = ['x|easting|rechtswert', 'y|northing|hochwert'];

/** Names of the two coordinates, from the surest to the least. The first pair that is there is taken. */
const COORDINATE_NAMES = [
  [names(LON), names(LAT)],
  [holding(`${LON}|intptlong?|xlong`), holding(`${LAT}|intptlat|ylat`)],
  [names(X), names(Y)],
  [holding(`${X}|xcoord|coordx`), holding(`${Y}|ycoord|coordy`)],
];
/** Words of a column that tells of a coordinate, and does not hold it. */
const ABOUT_COORDINATE = holding(
  'acc|accuracy|precision|error|err|uncertainty|quality|source|method|dms|dir|direction|hemisphere|ref|span|delta|offset|name|desc|description',
);
const GEOMETRY_NAME = holding('wkt|wkb|geom|geometry|geojson|shape');

/**
 * Finds the geometry among a table's columns: those that the options name, or else one of `shaped`, whose values are
 * geometries, or else a pair named as coordinates, or one as geometry. Gives nothing if there is none, and refuses to choose among several.
 */
export function findGeometryColumns(
  header: string[],
  shaped: number[],
  { geometryColumn, lonColumn, latColumn }: ReadOptions,
): GeometryColumns | undefined {
  const words = header.map(wordsOf);
  const matching = (pattern: RegExp): number[] => [...words.keys()].filter((i) => pattern.test(words[i]));
  const theOne = (columns: number[], flag: string): number => {
    if (columns.length === 1) return columns[0];
    const candidates = listNames(columns.map((i) => header[i]));
    throw new Refusal(`any of the columns ${candidates} could place the features; name one with ${flag}`);
  };

  if (geometryColumn) {
    const geometry = columnNamed(header, geometryColumn);
    return geometry < 0 ? undefined : { geometry };
  }
  if (shaped.length > 0 && !lonColumn && !latColumn) {
    const named = shaped.filter((i) => GEOMETRY_NAME.test(words[i]));
    return { geometry: theOne(named.length > 0 ? named : shaped, '--geometry-column') };
  }
  const given = (name: string): number[] => [columnNamed(header, name)].filter((i) => i >= 0);
  for (const [lonPattern, latPattern] of COORDINATE_NAMES) {
    const [lons, lats] = likeliest(
      words,
      { pattern: lonPattern, columns: lonColumn ? given(lonColumn) : matching(lonPattern) },
      { pattern: latPattern, columns: latColumn ? given(latColumn) : matching(latPattern) },
    );
    if (lons.length === 0 || lats.length === 0 || lons[0] === lats[0]) continue;
    const flags = '--lon-column, and its partner with --lat-column';
    return { lon: theOne(lons, flags), lat: theOne(lats, '--lat-column') };
  }
  // It may be blank in the rows that were looked at.
  const [geometry] = lonColumn || latColumn ? [] : matching(/^(wkt|wkb|geom|geometry)$/);
  return geometry === undefined ? undefined : { geometry };
}

interface Candidates {
  pattern: RegExp;
  columns: number[];
}

/** For each axis, drops the columns that are less likely to hold it than another, by each sign in turn. */
function likeliest(words: string[], ...axes: [Candidates, Candidates]): number[][] {
  const stemOf = (column: number, { pattern }: Candidates): string => words[column].replace(pattern, '$1$3');
  return axes.map((axis, n) => {
    const other = axes[1 - n];
    const signs = [
      (column: number) => !other.pattern.test(words[column]),
      (column: number) => !ABOUT_COORDINATE.test(words[column]),
      (column: number) => other.columns.some((partner) => stemOf(partner, other) === stemOf(column, axis)),
    ];
    return signs.reduce((left, sign) => (left.some(sign) ? left.filter(sign) : left), axis.columns);
  });
}

/** Why `findGeometryColumns` found nothing, and what to do. */
export function explainNoGeometry(header: string[], { geometryColumn, lonColumn, latColumn }: ReadOptions): string {
  const missing = [geometryColumn, lonColumn, latColumn].find((name) => name && columnNamed(header, name) < 0);
  if (missing) return `there is no column "${missing}" among ${listNames(header)}; check the option that names it`;
  const remedy = 'name them with --lon-column and --lat-column, or one of WKT with --geometry-column';
  return `found no columns of coordinates among ${listNames(header)}; ${remedy}`;
}

export function explainNoColumn(columns: string[], keyColumn: string): string {
  const among = columns.length > 0 ? ` among ${listNames(columns)}` : '';
  return `there is no column "${keyColumn}" to join on${among}; name the right one with --on KEY=COLUMN`;
}

/** The column of this name, in any case if none has it exactly, or -1. */
export function columnNamed(header: string[], name: string): number {
  const exact = header.indexOf(name);
  return exact >= 0 ? exact : header.findIndex((other) => other.toLowerCase() === name.toLowerCase());
}

/** Names the columns that have no name by their number, and numbers those whose name is taken. */
export function uniqueNames(header: string[]): string[] {
  const taken = new Set(header);
  const repeats = new Map<string, number>();
  return header.map((name, i) => {
    const stem = name || `field_${i + 1}`;
    let unique = stem;
    let n = repeats.get(stem) ?? 1;
    if (repeats.has(stem) || name === '') while (taken.has(unique)) unique = `${stem}_${++n}`;
    repeats.set(stem, n);
    taken.add(unique);
    return unique;
  });
}

/** "stop_lon", "decimalLongitude" and "Längengrad (WGS84)" as lower-case words without accents. */
function wordsOf(name: string): string {
  const plain = name.slice(0, 200).normalize('NFKD').replace(/\p{M}/gu, '');
  const spaced = plain.replace(/([a-z])([A-Z])/g, '$1 $2').replace(/\P{L}+/gu, ' ');
  return spaced.trim().toLowerCase();
}
