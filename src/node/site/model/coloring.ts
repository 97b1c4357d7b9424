import type { LayerChoices } from './choices.ts';
import { classesOf, classLabels } from './classes.ts';
import type { MapLayer, Property } from './description.ts';
import { AREA_RAMP, CATEGORIES, DARK_NO_DATA, DIVERGING_RAMP, LAYERS, MARK_RAMP, NO_DATA, OTHER } from './palettes.ts';

export interface Legend {
  entries: { color: string; label: string }[];
  note?: string;
}

/** The colours of a layer and their legend, made together so that they cannot disagree. */
export interface Coloring {
  /** The expression that gives each feature its colour, or what `change` makes of that colour. */
  paint(change?: (color: string) => string): unknown;
  legendAt(zoom: number): Legend;
}

/** With more, most of the map would be "Other". */
const MOST_LISTED_CATEGORIES = 2 * CATEGORIES.length;
/** They are the same at every zoom, so that a cluster keeps its colour while it lasts. */
const CLUSTER_BREAKS = [2, 10, 50, 200, 1000, 5000];
const HASH_ALPHABET = '0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ';
/** A prime, so that no term of the hash is lost to a common factor. */
const HASH_COLORS = 11;

export function coloringOf(layer: MapLayer, { colorBy, colorAs }: LayerChoices): Coloring {
  if (!colorBy) return { paint: (change = same) => change(colorOf(layer)), legendAt: () => ({ entries: [] }) };
  if (layer.isClustered && colorBy.name === 'point_count') return byClusterSize(layer);
  if (colorAs === 'classes' && colorBy.quantiles) return byClass(layer, colorBy, colorBy.quantiles);
  const isListable = colorBy.distinct <= Math.min(MOST_LISTED_CATEGORIES, colorBy.values.length);
  return isListable ? byCategory(layer, colorBy) : byHash(colorBy);
}

/** That of a layer that no property colours. */
export function colorOf({ ordinal }: MapLayer): string {
  return LAYERS[ordinal % LAYERS.length];
}

function byClass(layer: MapLayer, { name, values, byZoom = [] }: Property, quantiles: number[]): Coloring {
  const ramp = layer.geometry === 'Polygon' ? AREA_RAMP : MARK_RAMP;
  const quantilesAt = (zoom: number): number[] => {
    const tileZoom = Math.max(layer.minZoom, Math.min(layer.tileset.maxZoom, Math.floor(zoom)));
    return byZoom.find(({ minZoom, maxZoom }) => minZoom <= tileZoom && tileZoom <= maxZoom)?.quantiles ?? quantiles;
  };
  const schemeAt = (zoom: number) => {
    const { breaks, belowZero } = classesOf(quantilesAt(zoom));
    const first = DIVERGING_RAMP.length / 2 - (belowZero ?? 0);
    const none = ramp === AREA_RAMP && !belowZero ? NO_DATA : DARK_NO_DATA;
    return { breaks, none, colors: belowZero ? DIVERGING_RAMP.slice(first) : spread(ramp, breaks.length + 1) };
  };
  return {
    paint(change = same) {
      const colorAt = (zoom: number) => {
        const { breaks, colors, none } = schemeAt(zoom);
        const color = stepsOf(['number', ['get', name]], breaks, colors.map(change));
        return ['case', ['==', ['typeof', ['get', name]], 'number'], color, change(none)];
      };
      const zooms = Array.from({ length: layer.tileset.maxZoom }, (_, n) => n + 1);
      const changes = zooms.filter((zoom) => quantilesAt(zoom) !== quantilesAt(zoom - 1));
      return stepsOf(['zoom'], changes, [0, ...changes].map(colorAt));
    },
    legendAt(zoom) {
      const { breaks, colors, none } = schemeAt(zoom);
      const areWhole = [...values, ...quantilesAt(zoom)].every(Number.isInteger);
      const labels = classLabels(breaks, quantilesAt(zoom)[0], areWhole);
      return { entries: [...labels.map((label, i) => ({ label, color: colors[i] })), noData(layer, none)] };
    },
  };
}

function byClusterSize({ count }: MapLayer): Coloring {
  const breaks = CLUSTER_BREAKS.filter((size, i) => i === 0 || size <= count);
  const colors = spread(MARK_RAMP, breaks.length + 1);
  return {
    paint: (change = same) => stepsOf(['number', ['get', 'point_count'], 1], breaks, colors.map(change)),
    legendAt: () => ({ entries: classLabels(breaks, 1, true).map((label, i) => ({ label, color: colors[i] })) }),
  };
}

function byCategory(layer: MapLayer, { name, values }: Property): Coloring {
  const all = [...new Set(values.map(String))].filter((label) => label !== '');
  const entries = all.slice(0, CATEGORIES.length).map((label, i) => ({ label, color: CATEGORIES[i] }));
  const order = new Intl.Collator('en', { numeric: true });
  const sorted = entries.toSorted((a, b) => Number(a.label) - Number(b.label) || order.compare(a.label, b.label));
  // Values that were found in a sample may not be all.
  const others = all.length > entries.length || layer.isSampled ? [{ label: 'Other', color: OTHER }] : [];
  return {
    paint(change = same) {
      const cases = entries.flatMap(({ label, color }) => [label, change(color)]);
      return ['match', ['to-string', ['get', name]], '', change(NO_DATA), ...cases, change(OTHER)];
    },
    legendAt: () => ({ entries: [...sorted, ...others, noData(layer)] }),
  };
}

/** Too many values for a legend, such as names, still tell neighbours apart. */
function byHash({ name }: Property): Coloring {
  const text = ['to-string', ['get', name]];
  const codeAt = (at: number) => ['index-of', ['slice', text, at, ...(at === -1 ? [] : [at + 1])], HASH_ALPHABET];
  // In a short text, a character is counted from both ends. Its two factors never add up to the prime.
  const terms = [0, 1, 2, 3, -3, -2, -1].map((at) => ['*', at < 0 ? -at : at + 1, ['+', 1, codeAt(at)]]);
  const hash = ['%', ['+', ['length', text], ...terms], HASH_COLORS];
  const colors = CATEGORIES.slice(0, HASH_COLORS);
  const steps = colors.slice(1).map((_, i) => i + 1);
  return {
    paint: (change = same) => ['case', ['==', text, ''], change(NO_DATA), stepsOf(hash, steps, colors.map(change))],
    legendAt: () => ({
      entries: [{ label: 'No data', color: NO_DATA }],
      note: 'There are too many values to list, so colours repeat.',
    }),
  };
}

/** There is one more output than there are steps. */
function stepsOf(input: unknown, steps: number[], outputs: unknown[]): unknown {
  if (steps.length === 0) return outputs[0];
  return ['step', input, outputs[0], ...steps.flatMap((step, i) => [step, outputs[i + 1]])];
}

function same(color: string): string {
  return color;
}

function noData({ isClustered }: MapLayer, color = NO_DATA): Legend['entries'][number] {
  return { label: isClustered ? 'Mixed or no data' : 'No data', color };
}

/** `count` colours from all along a ramp. */
function spread(ramp: string[], count: number): string[] {
  const last = ramp.length - 1;
  return Array.from({ length: count }, (_, n) => ramp[count === 1 ? last / 2 : Math.round((n * last) / (count - 1))]);
}
