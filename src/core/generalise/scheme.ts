import { DovetileError } from '../base/errors.ts';
import { allFigureRulesOf, type FigureRules, figureRulesFor, propertiesReadBy } from '../base/figure-rules.ts';
import type { CheckedOptions } from '../base/options.ts';
import { hasZoom, NO_ZOOMS, type ZoomRange, type ZoomSet } from '../base/zoom-set.ts';
import type { Layer } from '../source/attributes.ts';
import type { DerivedLayer } from '../topology/derived/derived-layers.ts';
import { type LayerCensus, shapeCountOf } from './layer-census.ts';
import { describeDerived, withMergedFields } from './layer-fields.ts';

/** Above this, ids leave no room for those of clusters. Such ids are hashes, and unlikely to meet a small number. */
const MOST_COUNTED_ID = 2 ** 40;

/** What the options come to for a source's layers. It is known before any zoom is made, and is plain data. */
export interface Scheme {
  /** The source's, and then the derived ones. */
  layers: Layer[];
  /** By layer of the source. */
  rules: FigureRules[];
  derived: DerivedLayer[];
  /** Each set of zooms that some feature or derived layer has. */
  zoomSets: ZoomSet[];
  firstClusterId: number;
}

export function rulesOfLayers(layers: Layer[], options: CheckedOptions): FigureRules[] {
  return layers.map(({ name }) => figureRulesFor(options, name));
}

/** Whether some zoom may merge or drop features. */
export function needsInventory(options: CheckedOptions): boolean {
  const regroups = (rules: FigureRules): boolean => rules.levels.length > 0 || dependsOnPixel(rules);
  return options.maxTileBytes !== Infinity || allFigureRulesOf(options).some(regroups);
}

export function dependsOnPixel({
  clusterPixels,
  spacingPixels,
  minSquarePixels,
  minLengthPixels,
}: FigureRules): boolean {
  return clusterPixels + spacingPixels + minSquarePixels + minLengthPixels > 0;
}

export function schemeOf(given: Layer[], censuses: LayerCensus[], options: CheckedOptions): Scheme {
  const rules = rulesOfLayers(given, options).map((ofLayer, layer) => withoutIdleLevels(ofLayer, censuses[layer]));
  const layers = given.map((layer, n) => withMergedFields(layer, rules[n], censuses[n], options));
  const derived: DerivedLayer[] = [];
  rules.forEach((ofLayer, parent) => {
    for (const kind of ['borders', 'labels'] as const) {
      const wanted = ofLayer[kind];
      if (!wanted || censuses[parent].polygonZooms === NO_ZOOMS) continue;
      const layer = { ...wanted, kind, parent, layer: layers.length } as DerivedLayer;
      derived.push(layer);
      layers.push(describeDerived(layer, layers[parent], ofLayer, censuses[parent]));
    }
  });
  const taken = layers.slice(given.length).find(({ name }) => given.some((layer) => layer.name === name));
  if (taken) {
    throw new DovetileError(
      'BAD_OPTION',
      `the input has a layer "${taken.name}" already; rename it to make room for the new one`,
    );
  }
  const zoomSets = [...censuses.flatMap((census) => census.zoomSets), ...derived.map(({ zooms }) => zooms)];
  const highestId = Math.max(-1, ...censuses.map((census) => census.highestId).filter((id) => id < MOST_COUNTED_ID));
  return { layers, rules, derived, zoomSets: [...new Set(zoomSets)], firstClusterId: highestId + 1 };
}

/** Parts the zooms into views: runs of them that show the same features, and so are made from the same arcs. */
export function viewsOf({ zoomSets, rules }: Scheme, { minZoom, maxZoom }: Required<ZoomRange>): number[][] {
  const sets = [...zoomSets, ...rules.flatMap(({ levels }) => levels.map(({ zooms }) => zooms))];
  const views: number[][] = [];
  for (let zoom = minZoom; zoom <= maxZoom; zoom++) {
    const isNew =
      zoom === minZoom ||
      rules.some(dependsOnPixel) ||
      sets.some((set) => hasZoom(set, zoom) !== hasZoom(set, zoom - 1));
    if (isNew) views.push([]);
    views[views.length - 1].push(zoom);
  }
  return views;
}

export function hidesAny({ zoomSets }: Scheme, zoom: number): boolean {
  return zoomSets.some((zooms) => !hasZoom(zooms, zoom));
}

export function derivedAt({ derived }: Scheme, zoom: number): DerivedLayer[] {
  return derived.filter(({ zooms }) => hasZoom(zooms, zoom));
}

/** A level for all layers leaves alone those in which nothing has its key. */
function withoutIdleLevels(rules: FigureRules, { properties }: LayerCensus): FigureRules {
  const names = propertiesReadBy(rules);
  const isIdle = (key: string): boolean => shapeCountOf(properties[names.indexOf(key)].counts) === 0;
  return { ...rules, levels: rules.levels.map(({ key, zooms }) => ({ key, zooms: isIdle(key) ? NO_ZOOMS : zooms })) };
}
