import { DovetileError } from '../../base/errors.ts';
import { FIGURE_KINDS, type FigureOptions } from '../../base/figure-rules.ts';
import {
  checkKinds,
  isName,
  isRecord,
  type Kind,
  NAME,
  NAMES,
  refuse,
  SWITCH,
  shown,
  ZOOM,
} from '../../base/option-kinds.ts';
import { MAX_ZOOM } from '../../base/zoom-set.ts';
import type { GeoJson } from '../source-of-geojson.ts';
import { assignmentsOf, PROPERTY_KINDS, type PropertyOptions, renamesOf, roundingsOf } from './property-options.ts';

/** Which features go in the tiles, at which zooms, and with what. These may be given for all layers or for one. */
export interface FeatureRules extends PropertyOptions {
  /** A table whose columns become properties: a file's path, row objects, or GeoJSON. A layer opts out with `false`. */
  join?: string | readonly object[] | GeoJson | false;
  /** `KEY` or `KEY=COLUMN`: the features' property and the table's column that must match. `id` may be a feature's id. */
  on?: string;
  /** Which table to join, of a file that holds several. */
  joinLayer?: string;
  /** The code page of the table's file, if it is not that of the inputs. */
  joinEncoding?: string;
  /** The only properties to keep. */
  include?: readonly string[];
  /** Properties to drop. */
  exclude?: readonly string[];
  /** Drops every property that `include` does not name. */
  excludeAll?: boolean;
  /** A MapLibre filter, which sees every property. With `["zoom"]` in it, it sets a feature's zooms. */
  filter?: readonly unknown[];
  /** The property that holds a feature's id. */
  idProperty?: string;
  /** Gives an id to each feature that would have none, made from its content. */
  generateIds?: boolean;
  /** The properties that hold a feature's first and last zoom. */
  minZoomProperty?: string;
  maxZoomProperty?: string;
}

/** A layer's zooms, and rules that take the place of those for all layers. */
export interface LayerOptions extends FeatureRules, FigureOptions {
  /** Makes this layer from the features of another, as they are after its `join`, `rename`, `set` and `filter`. */
  from?: string;
  minZoom?: number;
  maxZoom?: number;
  /** Whether each feature is simplified and rounded by itself. See the option of this name for all layers. */
  independent?: boolean;
}

/** Plain data, so that it can be sent to another thread. */
export interface FeatureOptions extends FeatureRules {
  /** By layer name. */
  layers?: Readonly<Record<string, LayerOptions>>;
}

/** With the tile options that decide whether features are merged, and how. */
export type ShapingOptions = FeatureOptions & FigureOptions & { maxTileBytes?: number };

const RULE_KINDS: Record<keyof FeatureRules, Kind> = {
  join: [
    "a file's path, a list of rows, or GeoJSON features",
    (value) => value === false || isName(value) || Array.isArray(value) || /^Feature/.test(Object(value).type),
  ],
  on: ['like "code" or "code=COLUMN"', (value) => typeof value === 'string' && /^[^=]+(=.+)?$/s.test(value)],
  joinLayer: ["a table's name", isName],
  joinEncoding: ['the name of a code page', isName],
  ...PROPERTY_KINDS,
  include: NAMES,
  exclude: NAMES,
  excludeAll: SWITCH,
  filter: [
    'a MapLibre expression, such as [">",["get","pop"],5000]',
    (value) => Array.isArray(value) && isName(value[0]),
  ],
  idProperty: NAME,
  generateIds: SWITCH,
  minZoomProperty: NAME,
  maxZoomProperty: NAME,
};
const LAYER_KINDS: Record<keyof LayerOptions, Kind> = {
  from: ["a layer's name", isName],
  minZoom: ZOOM,
  maxZoom: ZOOM,
  independent: SWITCH,
  ...RULE_KINDS,
  ...FIGURE_KINDS,
};

/** Throws `BAD_OPTION` on a value of the wrong kind. An expression is checked further when it is compiled. */
export function checkFeatureOptions(options: FeatureOptions): void {
  checkKinds(options, RULE_KINDS, '');
  const { layers = {} } = options;
  if (!isRecord(layers)) refuse('layers', shown(layers), 'an object of options by layer name');
  for (const [name, layer] of Object.entries(layers)) checkLayer(name, layer);
  for (const rules of [options, ...Object.values(layers)])
    for (const parse of [renamesOf, assignmentsOf, roundingsOf]) parse(rules);
  for (const name of Object.keys(layers)) lineageOf(options, name);
}

/** Whether any option asks for more than the features as they are. */
export function hasFeatureRules(options: FeatureOptions): boolean {
  const keys = Object.keys(RULE_KINDS);
  const gives = (rules: object, names: string[]) => names.some((name) => Object(rules)[name] !== undefined);
  const ofLayer = [...keys, 'from', 'minZoom', 'maxZoom'];
  return gives(options, keys) || Object.values(options.layers ?? {}).some((layer) => gives(layer, ofLayer));
}

/** The rules that hold for a layer, or for any layer that has none of its own. */
export function rulesFor(options: FeatureOptions, layer?: string): LayerOptions {
  const own = ownRulesOf(options, layer);
  const usual = { ...options };
  if (own.join !== undefined) usual.joinLayer = undefined;
  // The features of a derived layer have been through these already.
  if (own.from !== undefined) usual.join = usual.rename = usual.set = undefined;
  const rules = (Object.keys(RULE_KINDS) as (keyof FeatureRules)[]).map((key) => [key, own[key] ?? usual[key]]);
  return { ...own, ...Object.fromEntries(rules) };
}

/** The names that `rulesFor` tells apart. Undefined stands for all others. */
export function ruledLayersOf({ layers = {} }: FeatureOptions): (string | undefined)[] {
  return [undefined, ...Object.keys(layers)];
}

/** The layers that are made directly from this one. */
export function layersFrom({ layers = {} }: FeatureOptions, parent: string | undefined): string[] {
  return Object.keys(layers).filter((name) => parent !== undefined && layers[name].from === parent);
}

/** The layers that a layer's features go through, from the one that is read to itself. Throws `BAD_OPTION` on a cycle. */
export function lineageOf<Name extends string | undefined>(options: FeatureOptions, layer: Name): (Name | string)[] {
  const lineage: (Name | string)[] = [layer];
  for (let { from } = ownRulesOf(options, layer); from !== undefined; { from } = ownRulesOf(options, from)) {
    if (lineage.includes(from)) {
      const cycle = [...lineage, from].map((name) => `"${name}"`).join(' from ');
      throw new DovetileError(
        'BAD_OPTION',
        `layers are made from each other: ${cycle}; make one from an input's layer`,
      );
    }
    lineage.push(from);
  }
  return lineage.reverse();
}

function ownRulesOf({ layers = {} }: FeatureOptions, layer: string | undefined): LayerOptions {
  return layer !== undefined && Object.hasOwn(layers, layer) ? layers[layer] : {};
}

function checkLayer(name: string, layer: LayerOptions): void {
  const suffix = ` of layer "${name}"`;
  if (!isRecord(layer)) refuse(`layer "${name}"`, shown(layer), 'an object such as {"minZoom":5}');
  const unknown = Object.keys(layer).find((key) => !Object.hasOwn(LAYER_KINDS, key));
  if (unknown !== undefined) {
    const known = Object.keys(LAYER_KINDS).join(', ');
    throw new DovetileError('BAD_OPTION', `"${unknown}" is no option${suffix}; a layer's options are ${known}`);
  }
  checkKinds(layer, LAYER_KINDS, suffix);
  const { minZoom = 0, maxZoom = MAX_ZOOM } = layer;
  if (maxZoom < minZoom) refuse(`the last zoom${suffix}`, maxZoom, `at least its first zoom, ${minZoom}`);
}
