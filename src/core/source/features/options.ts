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
} from '../../base/option-kinds.ts';
import { MAX_ZOOM } from '../../base/zoom-set.ts';

/** Which features go in the tiles, at which zooms, and with what. These may be given for all layers or for one. */
export interface FeatureRules {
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

const ZOOM: Kind = [
  `a whole number from 0 to ${MAX_ZOOM}`,
  (value) => typeof value === 'number' && Number.isInteger(value) && value >= 0 && value <= MAX_ZOOM,
];

const RULE_KINDS: Record<keyof FeatureRules, Kind> = {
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
  minZoom: ZOOM,
  maxZoom: ZOOM,
  independent: SWITCH,
  ...RULE_KINDS,
  ...FIGURE_KINDS,
};

/** Throws `BAD_OPTION` on a value of the wrong kind. A filter is checked further when it is compiled. */
export function checkFeatureOptions(options: FeatureOptions): void {
  checkKinds(options, RULE_KINDS, '');
  const { layers = {} } = options;
  if (!isRecord(layers)) refuse('layers', shown(layers), 'an object of options by layer name');
  for (const [name, layer] of Object.entries(layers)) checkLayer(name, layer);
}

/** The rules that hold for a layer, or for any layer that has none of its own. */
export function rulesFor(options: FeatureOptions, layer?: string): LayerOptions {
  const { layers = {} } = options;
  const own = layer !== undefined && Object.hasOwn(layers, layer) ? layers[layer] : {};
  const rules = (Object.keys(RULE_KINDS) as (keyof FeatureRules)[]).map((key) => [key, own[key] ?? options[key]]);
  return { ...own, ...Object.fromEntries(rules) };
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
