import type { Geometry, LayerFacts, Property, Value, ZoomBand } from '../model/description.ts';
import { QUANTILE_COUNT } from './recorded.ts';
import type { LayerSample } from './sample.ts';

type Features = LayerSample['features'];

const MOST_VALUES = 100;
const NEARLY_ALL = 0.75;
/** By MVT's numbers. */
const GEOMETRIES: (Geometry | undefined)[] = [undefined, 'Point', 'LineString', 'Polygon'];
/** Zooms whose middle figures differ by less than this factor share a legend. */
const ALIKE_FACTOR = 1.5;

/** Fills in what a layer's metadata lacks, from its samples in order of zoom. */
export function sampledFacts(known: LayerFacts, samples: LayerSample[]): LayerFacts {
  const zooms = samples.map(({ zoom, features }) => ({ zoom, features: withoutRepeats(features) }));
  const plain = zooms.filter(({ features }) => !features.some(isMerged));
  const usable = plain.length > 0 ? plain : zooms;
  const mostWeight = Math.max(...usable.map(({ features }) => weightOf(features)));
  // Shallow zooms may have dropped features. Deep ones are seen in part, and cut large features into many.
  const fullest = usable.find(({ features }) => weightOf(features) >= NEARLY_ALL * mostWeight);
  const all = zooms.flatMap(({ features }) => features);
  const names = new Set(known.properties.map(({ name }) => name));
  for (const { properties } of all) for (const name in properties) names.add(name);

  const properties = [...names].map((name): Property => {
    const recorded = known.properties.find((property) => property.name === name);
    if (recorded?.quantiles) return recorded;
    const values = [...new Set([...commonestFirst(all, (each) => each.properties[name]), ...(recorded?.values ?? [])])];
    const distinct = Math.max(values.length, recorded?.distinct ?? 0);
    const property = { name, distinct, values: values.slice(0, MOST_VALUES) };
    if (values.length === 0 || !values.every((value) => typeof value === 'number')) return property;
    const unseen = values.map((value) => ({
      type: 0 as const,
      id: undefined,
      properties: { [name]: value },
      weight: 1,
    }));
    const quantiles = quantilesOf(fullest?.features ?? [], name) ?? quantilesOf(unseen, name);
    const byZoom = bandsOf(
      zooms.filter((zoom) => !plain.includes(zoom)),
      name,
    );
    const differs = quantiles && byZoom.some((band) => !areAlike(band.quantiles, quantiles));
    return { ...property, quantiles, ...(differs && { byZoom }) };
  });
  return {
    ...known,
    geometry: known.geometry ?? GEOMETRIES[commonestFirst(all, ({ type }) => type)[0] as number],
    count: known.count || Math.round(Math.max(0, ...zooms.map(({ features }) => weightOf(features)))),
    isSampled: true,
    properties,
  };
}

function isMerged({ properties }: Features[number]): boolean {
  return 'member_count' in properties || 'point_count' in properties;
}

/** A large feature is in several tiles. */
function withoutRepeats(features: Features): Features {
  return [...new Map(features.map((feature, i) => [feature.id ?? -1 - i, feature])).values()];
}

function weightOf(features: Features): number {
  return features.reduce((sum, { weight }) => sum + weight, 0);
}

function commonestFirst(features: Features, read: (feature: Features[number]) => Value | undefined): Value[] {
  const weights = new Map<Value, number>();
  for (const feature of features) {
    const value = read(feature);
    if (value != null && typeof value !== 'function') weights.set(value, (weights.get(value) ?? 0) + feature.weight);
  }
  return [...weights].sort((a, b) => b[1] - a[1]).map(([value]) => value);
}

function quantilesOf(features: Features, name: string): number[] | undefined {
  const numberOf = ({ properties }: Features[number]): number => properties[name] as number;
  const sorted = features.filter((each) => Number.isFinite(numberOf(each))).sort((a, b) => numberOf(a) - numberOf(b));
  if (sorted.length === 0) return undefined;
  const total = weightOf(sorted);
  let [at, passed] = [0, sorted[0].weight];
  return Array.from({ length: QUANTILE_COUNT }, (_, n) => {
    while (at < sorted.length - 1 && passed <= (total * n) / (QUANTILE_COUNT - 1)) passed += sorted[++at].weight;
    return numberOf(sorted[at]);
  });
}

function bandsOf(zooms: { zoom: number; features: Features }[], name: string): ZoomBand[] {
  const bands: ZoomBand[] = [];
  for (const { zoom, features } of zooms) {
    const [quantiles, last] = [quantilesOf(features, name), bands.at(-1)];
    if (!quantiles) continue;
    if (last?.maxZoom === zoom - 1 && areAlike(last.quantiles, quantiles)) last.maxZoom = zoom;
    else bands.push({ minZoom: zoom, maxZoom: zoom, quantiles });
  }
  return bands;
}

/** By their medians and upper quartiles. */
function areAlike(a: number[], b: number[]): boolean {
  return [10, 15].every((n) => {
    const [small, large] = [Math.abs(a[n]), Math.abs(b[n])].sort((x, y) => x - y);
    return large <= ALIKE_FACTOR * small;
  });
}
