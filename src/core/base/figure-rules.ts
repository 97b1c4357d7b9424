// The options that say what stands for a layer's features at each zoom, and how their figures add up.

import { checkKinds, isName, isRecord, type Kind, NAME, NAMES, refuse, SWITCH, ZOOM } from './option-kinds.ts';
import { ALL_ZOOMS, firstZoomOf, MAX_ZOOM, NO_ZOOMS, parseZoomRange, type ZoomSet, zoomsIn } from './zoom-set.ts';

/** These may be given for all layers or for one. Zooms are written as "5-7", "5-", "-7" or "5". */
export interface FigureOptions {
  /** Levels such as "region:-4": at those zooms, polygons and lines with one value of the key are drawn as their union. */
  dissolve?: string | readonly string[];
  /**
   * How a property adds up where features are merged: `sum`, `min`, `max`, `mean`, `weighted-mean`,
   * `weighted-mean:PROPERTY` or `dominant`. Give `{ population: 'sum' }` or `['population:sum']`.
   */
  aggregate?: Readonly<Record<string, string>> | readonly string[];
  /** Points within this many pixels are drawn as a cluster, at all zooms but the last. */
  cluster?: number;
  /** The last zoom that has clusters, if that is to be before the one before the last. */
  clusterMaxZoom?: number;
  /** The property whose largest values are shown first, and given up last. */
  rank?: string;
  /** Points are shown this many pixels apart, at all zooms but the last. */
  pointSpacing?: number;
  /** A face of fewer square pixels is merged into a neighbour. */
  minArea?: number;
  /** A line of fewer pixels is left out. */
  minLength?: number;
  /** A small face goes to a neighbour with the same value of this property, if it has one. */
  mergeBy?: string;
  /** Adds a layer `NAME-borders` for each layer of polygons, with each border once as a line. */
  borders?: boolean;
  /** The zooms of the borders. Giving them sets `borders`. */
  borderZooms?: string;
  /** The properties that a border takes from its polygons, as `left_KEY` and `right_KEY`. Giving any sets `borders`. */
  borderProperties?: readonly string[];
  /** Adds a layer `NAME-labels` for each layer of polygons, with a point inside each. */
  labels?: boolean;
  /** The zooms of the labels. Giving them sets `labels`. */
  labelZooms?: string;
  /** The only properties that a label takes from its polygon. Giving them sets `labels`. */
  labelProperties?: readonly string[];
}

export const OPERATIONS = ['sum', 'min', 'max', 'mean', 'weighted-mean', 'dominant'] as const;
export type Operation = (typeof OPERATIONS)[number];

export interface Aggregate {
  property: string;
  operation: Operation;
  /** For `weighted-mean`. Without it, a polygon weighs by its area and a line by its length. */
  weight?: string;
}

export interface Level {
  key: string;
  zooms: ZoomSet;
}

/** One layer's options, parsed. A size of 0 is off. */
export interface FigureRules {
  /** The highest comes first. */
  levels: Level[];
  aggregates: Aggregate[];
  clusterPixels: number;
  lastClusterZoom: number;
  spacingPixels: number;
  minSquarePixels: number;
  minLengthPixels: number;
  rank?: string;
  mergeBy?: string;
  borders?: { zooms: ZoomSet; properties: readonly string[] };
  labels?: { zooms: ZoomSet; properties?: readonly string[] };
}

export type LayeredFigureOptions = FigureOptions & { layers?: Readonly<Record<string, FigureOptions>> };

const AGGREGATE = new RegExp(`^(.+?):(?:(weighted-mean):(.+)|(${OPERATIONS.join('|')}))$`, 's');
const PIXELS: Kind = ['a number of pixels, 0 or more', (value) => Number.isFinite(value) && (value as number) >= 0];
const ZOOMS: Kind = [
  `text such as "5-7", "5-" or "-7", from 0 to ${MAX_ZOOM}`,
  (value) => typeof value === 'string' && zoomsOfText(value) !== NO_ZOOMS,
];
const areNames = NAMES[1];

export const FIGURE_KINDS: Record<keyof FigureOptions, Kind> = {
  dissolve: ['a list such as ["region:-4","department:5-7"]', (value) => isName(value) || areNames(value)],
  aggregate: [
    'like {"population":"sum"}',
    (value) => areNames(isRecord(value) ? Object.values(value as object) : value),
  ],
  cluster: PIXELS,
  clusterMaxZoom: ZOOM,
  rank: NAME,
  pointSpacing: PIXELS,
  minArea: ['a number of square pixels, 0 or more', PIXELS[1]],
  minLength: PIXELS,
  mergeBy: NAME,
  borders: SWITCH,
  borderZooms: ZOOMS,
  borderProperties: NAMES,
  labels: SWITCH,
  labelZooms: ZOOMS,
  labelProperties: NAMES,
};

/** Throws `BAD_OPTION` on an option that is wrong, for all layers or for one. */
export function checkFigureOptions(options: LayeredFigureOptions): void {
  checkKinds(options, FIGURE_KINDS, '');
  figureRulesFor(options);
  for (const [name, layer] of Object.entries(options.layers ?? {})) {
    checkKinds(layer ?? {}, FIGURE_KINDS, ` of layer "${name}"`);
    figureRulesFor(options, name);
  }
}

/** The rules of a layer, or of any layer that has none of its own. */
export function figureRulesFor(options: LayeredFigureOptions, layer?: string): FigureRules {
  const { layers = {} } = options;
  const own: FigureOptions = (layer !== undefined && Object.hasOwn(layers, layer) && layers[layer]) || {};
  const given = <Key extends keyof FigureOptions>(key: Key): FigureOptions[Key] => own[key] ?? options[key];
  const rules = {
    levels: levelsOf([given('dissolve') ?? []].flat()),
    aggregates: aggregatesOf(given('aggregate') ?? []),
    clusterPixels: given('cluster') ?? 0,
    lastClusterZoom: given('clusterMaxZoom') ?? MAX_ZOOM,
    spacingPixels: given('pointSpacing') ?? 0,
    minSquarePixels: given('minArea') ?? 0,
    minLengthPixels: given('minLength') ?? 0,
    rank: given('rank'),
    mergeBy: given('mergeBy'),
  };
  if (rules.clusterPixels > 0 && rules.spacingPixels > 0) {
    refuse('the point spacing', rules.spacingPixels, 'left out where points are clustered');
  }
  const borders = { zooms: zoomsOfText(given('borderZooms')), properties: given('borderProperties') ?? [] };
  const labels = { zooms: zoomsOfText(given('labelZooms')), properties: given('labelProperties') };
  return {
    ...rules,
    borders: (asksForBorders(own) ?? (asksForBorders(options) || false)) ? borders : undefined,
    labels: (asksForLabels(own) ?? (asksForLabels(options) || false)) ? labels : undefined,
  };
}

/** The rules for all layers, and those of each layer that has its own. */
export function allFigureRulesOf(options: LayeredFigureOptions): FigureRules[] {
  return [undefined, ...Object.keys(options.layers ?? {})].map((layer) => figureRulesFor(options, layer));
}

/** The properties that the rules read, whether or not the tiles hold them. */
export function propertiesReadBy({ levels, aggregates, rank, mergeBy }: FigureRules): string[] {
  const aggregated = aggregates.flatMap(({ property, weight }) => [property, weight]);
  return [...new Set([...levels.map(({ key }) => key), ...aggregated, rank, mergeBy].filter(isName))];
}

export function dissolvedZoomsOf({ levels }: FigureRules): ZoomSet {
  return levels.reduce((all, { zooms }) => all | zooms, NO_ZOOMS);
}

function asksForBorders({ borders, borderZooms, borderProperties }: FigureOptions): boolean | undefined {
  return borderZooms !== undefined || (borderProperties?.length ?? 0) > 0 || borders;
}

function asksForLabels({ labels, labelZooms, labelProperties }: FigureOptions): boolean | undefined {
  return labelZooms !== undefined || labelProperties !== undefined || labels;
}

/** None if the text is no range of zooms. */
function zoomsOfText(text: string | undefined): ZoomSet {
  if (text === undefined) return ALL_ZOOMS;
  const range = parseZoomRange(text);
  return range && (range.maxZoom ?? 0) <= MAX_ZOOM ? zoomsIn(range) : NO_ZOOMS;
}

function levelsOf(texts: readonly string[]): Level[] {
  const levels: Level[] = [];
  for (const text of texts) {
    // A key may have a colon, as "name:en" has.
    const [, key = text, range] = /^(.+):([\d-]*)$/s.exec(text) ?? [];
    const zooms = zoomsOfText(range);
    if (zooms === NO_ZOOMS) refuse('dissolve', text, `like region, region:-4 or region:5-7, up to zoom ${MAX_ZOOM}`);
    const rival = levels.find((level) => level.zooms & zooms);
    if (rival) {
      const clash = `zoom ${firstZoomOf(rival.zooms & zooms)} is dissolved by "${rival.key}" already`;
      refuse('dissolve', text, `for other zooms, as ${clash}; write levels like region:-4 and department:5-7`);
    }
    levels.push({ key, zooms });
  }
  return levels.sort((a, b) => firstZoomOf(a.zooms) - firstZoomOf(b.zooms));
}

function aggregatesOf(given: NonNullable<FigureOptions['aggregate']>): Aggregate[] {
  const texts: readonly string[] = Array.isArray(given) ? given : Object.entries(given).map((pair) => pair.join(':'));
  const aggregates: Aggregate[] = [];
  for (const text of texts) {
    const [, property, weighted, weight, operation = weighted] = AGGREGATE.exec(text) ?? [];
    if (!property) refuse('aggregate', text, `a property, a colon and one of ${OPERATIONS.join(', ')}`);
    if (aggregates.some((other) => other.property === property)) {
      refuse('aggregate', text, `the only one for "${property}"; for a second, copy the property with --set`);
    }
    aggregates.push({ property, operation: operation as Operation, weight });
  }
  return aggregates;
}
