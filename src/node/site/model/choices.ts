// What a visitor has chosen, as the query of a URL:
//
//     color-by=P  color-as=classes|categories  label-by=P     for every layer
//     color-by.LAYER=P  …                                     for one, where no P means none
//     hide=LAYER                                              once for each
import { type MapLayer, type Property, propertyOf } from './description.ts';

export const COLOR_MODES = ['classes', 'categories'] as const;
export type ColorMode = (typeof COLOR_MODES)[number];

export interface LayerChoices {
  isShown: boolean;
  colorBy?: Property;
  colorAs: ColorMode;
  /** A property, `AUTOMATIC`, or nothing. */
  labelChoice: string;
  /** A label is the first of these that its feature has. */
  labelBy: string[];
}

/** What a property colours. Beside that, other polygons give up their own colour. */
export type Theme = 'areas' | 'marks' | 'none';

/** Stands for the likeliest names, of which a feature may have any. */
export const AUTOMATIC = '*';

const MOST_NUMBERED_CATEGORIES = 12;
const FEATURES_PER_CATEGORY = 4;
const CODE_LIKE = /(^|[^a-z])(class|code|type|kind|zone|category|gridcode|dn|id|region|district)$/i;
const NAME_LIKE = /name|label|title|^nom|nom$|^lib/i;
const COUNTS = ['point_count', 'member_count'];
const CLUSTER_WORKINGS = ['cluster', 'cluster_id', 'cluster_expansion_zoom', 'point_count_abbreviated'];

export function choicesFor(layer: MapLayer, query: URLSearchParams): LayerChoices {
  const named = (choice: string, isMeant: boolean): string | undefined => {
    const forAll = query.get(choice);
    const fits = isMeant && (forAll === '' || forAll === AUTOMATIC || propertyOf(layer, forAll ?? undefined));
    return query.get(`${choice}.${layer.key}`) ?? (fits ? (forAll as string) : undefined);
  };
  const colorName = named('color-by', true) ?? (layer.isClustered ? 'point_count' : '');
  const colorBy = layer.role ? undefined : propertyOf(layer, colorName);
  const asked = query.get(`color-as.${layer.key}`) ?? query.get('color-as');
  const mode = COLOR_MODES.find((known) => known === asked) ?? likelyMode(layer, colorBy);
  const labelName =
    named('label-by', !layer.hasLabelLayer) ?? (layer.role === 'labels' || layer.isClustered ? AUTOMATIC : '');
  return {
    isShown: !query.getAll('hide').includes(layer.key),
    colorBy,
    colorAs: colorBy?.quantiles ? mode : 'categories',
    labelChoice: labelName,
    labelBy: labelName === AUTOMATIC ? likelyNames(layer) : propertyOf(layer, labelName) ? [labelName] : [],
  };
}

export function themeOf(layers: MapLayer[], query: URLSearchParams): Theme {
  const colored = layers.filter((layer) => {
    const { isShown, colorBy } = choicesFor(layer, query);
    return isShown && colorBy;
  });
  return colored.some(({ geometry }) => geometry === 'Polygon') ? 'areas' : colored.length > 0 ? 'marks' : 'none';
}

/** A sentence on the first property that the query names and the layers lack. */
export function findUnknownChoice(layers: MapLayer[], query: URLSearchParams): string | undefined {
  for (const [choice, name] of query) {
    const [, kind, key] = /^(color-by|label-by)(?:\.(.*))?$/s.exec(choice) ?? [];
    if (!kind || name === '' || (kind === 'label-by' && name === AUTOMATIC)) continue;
    const meant = layers.filter((layer) =>
      key === undefined ? kind === 'label-by' || !layer.role : layer.key === key,
    );
    if (meant.some((layer) => propertyOf(layer, name))) continue;
    if (key !== undefined && meant.length === 0) return `there is no layer "${key}"`;
    const names = new Set(meant.flatMap((layer) => offeredProperties(layer).map((property) => property.name)));
    const others = names.size > 0 ? `choose one of ${[...names].join(', ')}` : 'there are no properties';
    return `${key === undefined ? 'no layer has the' : `layer "${key}" has no`} property "${name}"; ${others}`;
  }
  return undefined;
}

/** All but what clusters carry for programs. */
export function offeredProperties({ properties, isClustered }: MapLayer): Property[] {
  return properties.filter(({ name }) => name !== '' && !(isClustered && isClusterWorking(name)));
}

export function isClusterWorking(name: string): boolean {
  return CLUSTER_WORKINGS.includes(name);
}

/**
 * Names before other text, and the finest first: a dissolved feature keeps only what its members share, so a region
 * has no commune's name.
 */
export function likelyNames(layer: MapLayer): string[] {
  const texts = offeredProperties(layer).filter(({ values }) => values.some((value) => typeof value === 'string'));
  const rankOf = ({ name }: Property): number => (/^name$/i.test(name) ? 0 : NAME_LIKE.test(name) ? 1 : 2);
  const ranked = texts.toSorted((a, b) => rankOf(a) - rankOf(b) || b.distinct - a.distinct);
  return ranked.map(({ name }) => name);
}

/** A few whole numbers that many features share are codes, as those of land cover. */
function likelyMode({ count }: MapLayer, property?: Property): ColorMode {
  if (!property || COUNTS.includes(property.name)) return 'classes';
  const { name, distinct, values, quantiles = [], byZoom = [] } = property;
  const isSummed = byZoom.some((band) => Math.max(...band.quantiles) > Math.max(...quantiles));
  const areAllKnown = values.length >= distinct && values.every(Number.isInteger);
  const areFew = distinct <= MOST_NUMBERED_CATEGORIES && count >= FEATURES_PER_CATEGORY * distinct;
  return areAllKnown && !isSummed && (areFew || CODE_LIKE.test(name)) ? 'categories' : 'classes';
}
