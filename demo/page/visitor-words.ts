// The core's remedies name flags of the command line. A visitor has none, and can only change the file.

const REPROJECT = 'save the file as longitude and latitude in WGS 84 (EPSG:4326)';
const NAME_COLUMNS = 'give the file one column "longitude" and one "latitude", or one "wkt"';

/** By the first flag that a remedy names. A remedy with any other flag is left out. */
const REMEDIES: ReadonlyMap<string, string> = new Map([
  ['--crs', REPROJECT],
  ['--swap-axes', `${REPROJECT}, with the longitude first`],
  ['--encoding', 'save the file as UTF-8'],
  ['--delimiter', 'save it as CSV with commas between the columns, and quotes round any cell that holds one'],
  ['--decimal', 'write numbers with a decimal point and no mark for thousands'],
  ['--lon-column', NAME_COLUMNS],
  ['--lat-column', NAME_COLUMNS],
  ['--geometry-column', NAME_COLUMNS],
  ['--long-edges', 'if the long way is meant, add a vertex along the edge'],
]);

/** A remedy runs from a semicolon to the next, or to the end of its sentence. Text in quotes is the visitor's. */
const QUOTE_OR_REMEDIES = /"[^"]*"|(?:; (?:"[^"]*"|(?!; |\. [A-Z])[^\n])*)+/g;
const REMEDY = /; (?:"[^"]*"|(?!; ).)*/g;

export function inVisitorWords(message: string): string {
  return message
    .replace(QUOTE_OR_REMEDIES, (text) => (text.startsWith('"') ? text : withoutFlags(text)))
    .replace('name only the .shp, and its other parts are found', 'choose all its parts at once, or a zip of them');
}

function withoutFlags(remedies: string): string {
  const said: string[] = [];
  return remedies.replace(REMEDY, (remedy) => {
    const [flag] = /(?<= )--[a-z][a-z-]*/.exec(remedy.replace(/"[^"]*"/g, '')) ?? [];
    if (!flag) return remedy;
    const instead = REMEDIES.get(flag);
    if (!instead || said.some((earlier) => earlier.includes(instead))) return '';
    said.push(instead);
    return `; ${instead}`;
  });
}
