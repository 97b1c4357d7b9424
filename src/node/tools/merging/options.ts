import { DovetileError } from '../../../core/base/errors.ts';
import { checkFigureOptions, type FigureOptions } from '../../../core/base/figure-rules.ts';
import { checkKinds, isName, isRecord, type Kind, NAMES, refuse, SWITCH } from '../../../core/base/option-kinds.ts';
import { checkFeatureOptions, type FeatureRules, type ShapingOptions } from '../../../core/source/features/options.ts';
import { checkReadOptions, type ReadOptions } from '../../../core/source/formats/read-options.ts';
import { type Bbox, checkBbox } from '../../archive/bbox.ts';
import { checkOutputOptions, type OutputOptions } from '../../archive/output-options.ts';
import { DEEPEST_ZOOM, isTile } from '../../archive/read/tileset.ts';
import type { BuildProgress } from '../../build/summary.ts';

const RULE_KEYS = [
  'join',
  'on',
  'joinLayer',
  'joinEncoding',
  'aggregate',
  'rename',
  'set',
  'round',
  'filter',
  'include',
  'exclude',
  'excludeAll',
] as const;

type Rules = Pick<FeatureRules & FigureOptions, (typeof RULE_KEYS)[number]>;
type TableOptions = Pick<ReadOptions, 'delimiter' | 'decimal' | 'textColumns' | 'strict'>;

/** The options that a build has too mean the same here, but a joined column replaces the property of its name. */
export interface MergeOptions extends Rules, TableOptions, OutputOptions {
  /** Paths of PMTiles or MBTiles archives or z/x/y folders, from any tiler. Later ones are drawn on top. */
  tilesets: readonly string[];
  /** A .pmtiles or .mbtiles archive, or with no ending a z/x/y folder. */
  output: string;
  /** Replaces an existing output, unless that is an input. */
  force?: boolean;
  /** Keeps the tiles that touch this box, whole. Its west is greater than its east if it crosses the antimeridian. */
  bbox?: readonly [west: number, south: number, east: number, north: number] | string;
  /** The first and last zoom to keep. */
  minZoom?: number;
  maxZoom?: number;
  /** The only layers to keep, and layers to drop, by their names in the inputs. */
  includeLayers?: readonly string[];
  excludeLayers?: readonly string[];
  /** New names for layers, as `{ roads_2024: 'roads' }` or `['roads_2024=roads']`. */
  renameLayers?: Readonly<Record<string, string>> | readonly string[];
  /** Whether a tileset that ends before the others is cut into the tiles of their zooms. Default true. */
  overzoom?: boolean;
  /** Whether tiles are gzipped. By default those of an archive are, and those of a folder are not. */
  gzip?: boolean;
  signal?: AbortSignal;
  onProgress?(progress: BuildProgress): void;
  /** Told at once of what the summary's `warnings` will hold. */
  onWarning?(message: string): void;
}

/** The options in the forms that the stages take. */
export interface MergeSettings {
  rules: ShapingOptions;
  bbox: Bbox | undefined;
  keepsLayer(name: string): boolean;
  layerRenames: Map<string, string>;
}

const TILESET_ZOOM: Kind = [`a whole number from 0 to ${DEEPEST_ZOOM}`, (zoom) => isTile(zoom as number, 0, 0)];
const LAYER_NAMES: Kind = ["a list of layers' names", NAMES[1]];
const KINDS: Record<string, Kind> = {
  includeLayers: LAYER_NAMES,
  excludeLayers: LAYER_NAMES,
  renameLayers: ['like {"old":"new"} or ["old=new"]', (value) => isRecord(value) || NAMES[1](value)],
  overzoom: SWITCH,
  gzip: SWITCH,
};

/** Throws `BAD_OPTION` on a wrong value. */
export function checkMergeOptions(options: MergeOptions): MergeSettings {
  const { tilesets, includeLayers, excludeLayers } = options;
  if (!Array.isArray(tilesets) || tilesets.length === 0 || !tilesets.every(isName)) {
    throw new DovetileError('BAD_OPTION', 'the tilesets must be a list of one path or more');
  }
  checkZooms(options);
  checkKinds(options, KINDS, '');
  const rules = Object.fromEntries(RULE_KEYS.map((key) => [key, options[key]]));
  checkFeatureOptions(rules);
  checkFigureOptions(rules);
  checkReadOptions(options);
  checkOutputOptions(options);
  if (options.aggregate && !options.join) {
    throw new DovetileError(
      'BAD_OPTION',
      "-E adds up a table's rows, but there is no table; name one with --join FILE",
    );
  }
  return {
    rules,
    bbox: options.bbox === undefined ? undefined : checkBbox(options.bbox),
    keepsLayer: (name) => (includeLayers?.includes(name) ?? true) && !excludeLayers?.includes(name),
    layerRenames: layerRenamesOf(options),
  };
}

export function checkZooms({ minZoom, maxZoom }: { minZoom?: number; maxZoom?: number }): void {
  const zooms = { 'the first zoom': minZoom, 'the last zoom': maxZoom };
  for (const [name, zoom] of Object.entries(zooms)) {
    if (zoom !== undefined && !TILESET_ZOOM[1](zoom)) refuse(name, zoom, TILESET_ZOOM[0]);
  }
  if ((maxZoom ?? DEEPEST_ZOOM) < (minZoom ?? 0))
    refuse('the last zoom', maxZoom, `at least the first zoom, ${minZoom}`);
}

function layerRenamesOf({ renameLayers = {} }: MergeOptions): Map<string, string> {
  const pairs: unknown[][] = Array.isArray(renameLayers)
    ? renameLayers.map((text) => /^(.*?)=(.*)$/s.exec(text)?.slice(1) ?? [text])
    : Object.entries(renameLayers);
  const renames = new Map<string, string>();
  for (const [old, name] of pairs) {
    if (!isName(old) || !isName(name)) refuse("a layer's new name", [old, name ?? []].flat().join('='), 'like OLD=NEW');
    if (renames.has(old)) refuse("a layer's new name", `${old}=${name}`, `the only one for "${old}"`);
    renames.set(old, name);
  }
  return renames;
}
