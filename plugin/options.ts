import { DovetileError } from '../src/core/base/errors.ts';
import { FIGURE_KINDS } from '../src/core/base/figure-rules.ts';
import { checkKinds, isRecord, refuse, requireOneOf, SWITCH, shown } from '../src/core/base/option-kinds.ts';
import { type CheckedOptions, checkOptions, type TileOptions } from '../src/core/base/options.ts';
import { MAX_ZOOM } from '../src/core/base/zoom-set.ts';
import { withoutLayerTables } from '../src/core/source/features/join-plans.ts';
import type { FeatureOptions } from '../src/core/source/features/options.ts';
import { checkReadOptions, type ReadOptions } from '../src/core/source/formats/read-options.ts';
import { type ClusterOptions, coreClusterOptions } from './cluster-options.ts';
import { type SourceFeatureOptions, withTableUrls } from './inputs.ts';
import { inPluginWords } from './messages.ts';
import type { TilesetOptions } from './worker/tileset.ts';

interface OwnOptions {
  /** The last zoom that has tiles of its own. Default 24, so that MapLibre never stretches a tile past it. */
  maxZoom?: number;
  /** MapLibre's spellings of `minZoom` and `maxZoom`. */
  minzoom?: number;
  maxzoom?: number;
  /** Device pixels to a map pixel. By default it follows the map's. */
  pixelRatio?: number;
  /** The property that feature state and `updateData` take as the id, or one for each layer. */
  promoteId?: string | Record<string, string>;
  /** Replaces each feature's id with its place in its layer, from 0. */
  generateId?: boolean;
  attribution?: string;
  /** Headers, credentials and the like, for data given by URL. */
  fetchOptions?: Omit<RequestInit, 'signal' | 'body' | 'window'>;
  /** Where the page serves `dovetile/maplibre/worker`, if its Content Security Policy forbids `blob:` workers. */
  workerUrl?: string | URL;
}

export interface SourceOptions
  extends Omit<TileOptions, 'layers' | 'cluster'>,
    SourceFeatureOptions,
    ReadOptions,
    ClusterOptions,
    OwnOptions {}

/** The options, checked and sorted by who needs them. */
export interface SourceSettings extends OwnOptions {
  tileOptions: CheckedOptions;
  featureOptions: SourceFeatureOptions;
  readOptions: ReadOptions;
}

const names = (text: string): string[] => text.split(' ');
const RULE_NAMES = [
  ...Object.keys(FIGURE_KINDS),
  ...names('join on joinLayer joinEncoding rename set round include exclude excludeAll filter'),
  ...names('idProperty generateIds minZoomProperty maxZoomProperty'),
];
const LAYER_NAMES = [...RULE_NAMES, ...names('from minZoom maxZoom independent')];
const FEATURE_NAMES = [...RULE_NAMES, 'layers', 'maxTileBytes'];
const READ_NAMES = [
  ...names('crs swapAxes encoding sourceLayers lonColumn latColumn geometryColumn'),
  ...names('delimiter decimal textColumns longEdges strict'),
];
const NAMES = [
  ...FEATURE_NAMES,
  ...READ_NAMES,
  ...names('minZoom maxZoom minzoom maxzoom extent buffer pixelRatio method areaTolerance topology snap cutHoles'),
  ...names('compact independent clusterRadius clusterMinPoints clusterProperties'),
  ...names('promoteId generateId attribution fetchOptions workerUrl'),
];

/** The options of a GeoJSON source that are not offered, and what to do instead. */
const REMEDIES: ReadonlyMap<string, string> = new Map([
  ['lineMetrics', 'keep the lines that need line-gradient in a GeoJSON source'],
  ['tolerance', 'borders stay within half a pixel; for coarser tiles, set pixelRatio under 1'],
  ['type', 'leave it out'],
  ['data', 'give the data as the second argument'],
]);

/** Throws `BAD_OPTION` on an option that is unknown, not offered or out of range. */
export function settingsOf(given: SourceOptions): SourceSettings {
  try {
    if (!isRecord(given)) refuse('the third argument', shown(given), 'an object of options');
    for (const [name, value] of Object.entries(given)) checkName(name, value);
    for (const [layer, own] of Object.entries(given.layers ?? {})) checkLayerNames(layer, own ?? {});
    checkKinds(given, { generateId: SWITCH }, '');
    const zoomed = { ...given, minZoom: zoomOf(given, 'minZoom'), maxZoom: zoomOf(given, 'maxZoom') };
    const options = { ...zoomed, ...coreClusterOptions(zoomed), maxZoom: zoomed.maxZoom ?? MAX_ZOOM } as TileOptions;
    const readOptions = pick(options, READ_NAMES);
    checkReadOptions(readOptions);
    const tileOptions = checkOptions(withoutLayerTables(options as TileOptions & FeatureOptions));
    return { ...given, tileOptions, featureOptions: pick(options, FEATURE_NAMES), readOptions };
  } catch (error) {
    throw error instanceof DovetileError ? new DovetileError(error.code, inPluginWords(error.message)) : error;
  }
}

export function loadOptionsOf(settings: SourceSettings, pixelRatio: number, baseUrl: string): TilesetOptions {
  const { tileOptions, featureOptions, readOptions, generateId, promoteId, fetchOptions } = settings;
  return {
    tileOptions: { ...tileOptions, pixelRatio },
    featureOptions: withTableUrls(featureOptions, baseUrl),
    readOptions,
    generateId,
    promoteId,
    fetchOptions: fetchOptions && { ...fetchOptions, headers: [...new Headers(fetchOptions.headers)] },
  };
}

function checkName(name: string, value: unknown): void {
  if (value === undefined || NAMES.includes(name) || (name === 'lineMetrics' && !value)) return;
  const meant = NAMES.find((known) => known.toLowerCase() === name.toLowerCase().replace(/[-_]/g, ''));
  const otherwise = meant ? `write ${meant}` : `the options are ${NAMES.toSorted().join(', ')}`;
  throw new DovetileError(
    'BAD_OPTION',
    `"${name}" is no option of a Dovetile source; ${REMEDIES.get(name) ?? otherwise}`,
  );
}

function checkLayerNames(layer: string, options: object): void {
  for (const name of Object.keys(options)) requireOneOf(`an option of layer "${layer}"`, name, LAYER_NAMES);
}

function zoomOf(options: SourceOptions, name: 'minZoom' | 'maxZoom'): number | undefined {
  const spelling = name === 'minZoom' ? 'minzoom' : 'maxzoom';
  const zoom = options[name] ?? options[spelling];
  if ((options[spelling] ?? zoom) !== zoom) refuse(spelling, options[spelling], `left out, since ${name} is ${zoom}`);
  return zoom;
}

function pick(options: object, wanted: string[]): object {
  return Object.fromEntries(
    Object.entries(options).filter(([name, value]) => wanted.includes(name) && value !== undefined),
  );
}
