import { checkFigureOptions, FIGURE_KINDS, type FigureOptions } from './figure-rules.ts';
import { refuse, requireOneOf } from './option-kinds.ts';
import { MAX_ZOOM } from './zoom-set.ts';

export const METHOD_NAMES = [
  'digital-zone',
  'digital-strip',
  'shortest-path',
  'sleeve',
  'sleeve-wide',
  'sleeve-centred',
  'sum-area',
  'sum-area-approx',
  'diff-area',
  'douglas-peucker',
] as const;
export const TOPOLOGY_NAMES = ['consistent', 'detours', 'off'] as const;
export const LONG_EDGES = ['short-way', 'as-written'] as const;
export type LongEdges = (typeof LONG_EDGES)[number];
export type MethodName = (typeof METHOD_NAMES)[number];
export type TopologyName = (typeof TOPOLOGY_NAMES)[number];

/** The feature options that hold for merged features too, and so travel with the settings. */
const PROPERTY_RULES = ['include', 'exclude', 'excludeAll', 'set', 'round'];

/** What decides a tile's bytes, besides the source. */
export interface TileOptions extends FigureOptions {
  /** The first zoom. Default 0. */
  minZoom?: number;
  /** The last zoom, built for an eighth of the pixel. By default it is picked from the data's detail. */
  maxZoom?: number;
  /** Grid steps along a tile's side: a power of two from 1024 to 8192. Default 8192. */
  extent?: number;
  /** Grid steps drawn beyond each side of a tile. Default `extent / 64`, which is 8 pixels. */
  buffer?: number;
  /** Makes smaller tiles in more time: each zoom but the last has a grid of a quarter pixel, and vertices chosen on it. */
  compact?: boolean;
  /** Device pixels to a map pixel. It divides the half pixel. Default 1. */
  pixelRatio?: number;
  /** How a border is simplified. Default `digital-zone`. */
  method?: MethodName;
  /**
   * For `sum-area`, `sum-area-approx` and `diff-area`: the most area that one segment may displace, in square pixels.
   * The pixel is that of the half-pixel bound, so `pixelRatio` and the last zoom divide it. Default 0.5.
   */
  areaTolerance?: number;
  /** How borders are kept from crossing. Default `consistent`. */
  topology?: TopologyName;
  /** Heals polygons whose borders miss each other by up to this many metres on the ground. Default 0, which is off. */
  snap?: number;
  /** Merges the smallest polygons, thins points and drops the shortest lines until each tile, as stored, fits. */
  maxTileBytes?: number;
  /** Cuts a polygon with more holes in a tile than MapLibre draws into several features. */
  cutHoles?: boolean;
  /**
   * Whether each feature is simplified and rounded by itself, with no regard for the others. By default that is chosen
   * for each layer whose features cross so often that joining them would multiply its size.
   */
  independent?: boolean;
  /** By layer name: choices that take the place of those for all layers. */
  layers?: Readonly<Record<string, FigureOptions & { independent?: boolean }>>;
  /**
   * How an edge of over 180 degrees of longitude is read. By default it goes the short way, across the antimeridian, and
   * the features of which that may not be meant are counted.
   */
  longEdges?: LongEdges;
}

/** What the data settles unless the user does, and what is settled for each layer. */
type OpenOptions = 'independent' | 'layers' | 'longEdges' | keyof FigureOptions;

/** Options with their defaults filled in. The last zoom stays open until the data has been read. */
export type CheckedOptions = Omit<Settings, 'maxZoom'> & Pick<TileOptions, 'maxZoom'>;

/** Options with a last zoom. */
export type Settings = Required<Omit<TileOptions, OpenOptions>> & Pick<TileOptions, OpenOptions>;

/** Fills in the defaults, and throws `BAD_OPTION` on a value out of range. */
export function checkOptions(options: TileOptions = {}): CheckedOptions {
  const { minZoom = 0, maxZoom, extent = 8192, pixelRatio = 1, areaTolerance = 0.5 } = options;
  const { buffer = extent / 64, method = 'digital-zone', topology = 'consistent' } = options;

  requireWhole('the first zoom', minZoom, 0, MAX_ZOOM);
  if (maxZoom !== undefined) {
    requireWhole('the last zoom', maxZoom, 0, MAX_ZOOM);
    if (maxZoom < minZoom) refuse('the last zoom', maxZoom, `at least the first zoom, ${minZoom}`);
  }
  requireOneOf('the extent', extent, [1024, 2048, 4096, 8192]);
  requireWhole('the buffer', buffer, 0, extent / 2);
  if (!(Number.isFinite(pixelRatio) && pixelRatio > 0)) refuse('the pixel ratio', pixelRatio, 'a number above 0');
  requireOneOf('the method', method, METHOD_NAMES);
  if (!(Number.isFinite(areaTolerance) && areaTolerance >= 0)) {
    refuse('the area tolerance', areaTolerance, 'a number of square pixels, 0 or more');
  }
  requireOneOf('the topology', topology, TOPOLOGY_NAMES);
  const grid = { minZoom, maxZoom, extent, buffer, pixelRatio };
  return { ...grid, method, areaTolerance, topology, ...checkExtras(options), ...checkOpenOptions(options) };
}

function checkOpenOptions(options: TileOptions): Pick<TileOptions, OpenOptions> {
  const { independent, layers, longEdges } = options;
  checkFigureOptions(options);
  if (longEdges !== undefined) requireOneOf('longEdges', longEdges, LONG_EDGES);
  if (independent !== undefined) requireOneOf('independent', independent, [true, false]);
  for (const [name, layer] of Object.entries(layers ?? {})) {
    if (layer?.independent !== undefined)
      requireOneOf(`independent of layer "${name}"`, layer.independent, [true, false]);
  }
  // The feature options have the key `layers` too, and an undefined one must not replace theirs.
  const keys = ['layers', 'longEdges', ...Object.keys(FIGURE_KINDS), ...PROPERTY_RULES];
  const given = Object.entries(options).filter(([key, value]) => keys.includes(key) && value !== undefined);
  return { independent, ...Object.fromEntries(given) };
}

/** The options that are off unless asked for. */
function checkExtras(options: TileOptions) {
  const { snap = 0, maxTileBytes = Infinity, cutHoles = false, compact = false } = options;
  if (!(Number.isFinite(snap) && snap >= 0)) refuse('the distance to snap', snap, 'a number of metres, 0 or more');
  if (maxTileBytes !== Infinity) requireWhole("the limit on a tile's bytes", maxTileBytes, 100, 2 ** 31);
  requireOneOf('cutHoles', cutHoles, [true, false]);
  requireOneOf('compact', compact, [true, false]);
  return { snap, maxTileBytes, cutHoles, compact };
}

function requireWhole(name: string, value: number, least: number, most: number): void {
  if (!Number.isInteger(value) || value < least || value > most) {
    refuse(name, value, `a whole number from ${least} to ${most}`);
  }
}
