// 8. Totals, second half. The features of a zoom, each counted once, add up to the source's count and sums.
//
// The tiles may fall short by the figures of the features that are in none, and that have an excuse to take them along.

import type { Value } from '../../../source/attributes.ts';
import { LINE, POINT, POLYGON } from '../../../source/source.ts';
import type { Sighting } from '../drawn/census.ts';
import { errorOfSum, sumOf, termOf } from '../figures/aggregates.ts';
import { lazy } from '../measure/collections.ts';
import { type LayerRules, MEMBER_COUNT, POINT_COUNT } from '../source/layer-rules.ts';
import { type Leeway, mayHaveClusters, mergesFaces } from '../source/leeway.ts';
import type { Subject } from '../source/subjects.ts';
import { lossTestsOf } from './losses.ts';
import type { Total } from './report.ts';
import { describeNumber } from './report.ts';
import type { ZoomScene } from './scene.ts';

const GEOMETRIES = { [POINT]: 'points', [LINE]: 'lines', [POLYGON]: 'polygons' } as const;
/** No property is rounded to more decimals than this, or to a greater power of ten. */
const MOST_DIGITS = 15;

/** Something that adds up. */
interface Measure {
  property: string;
  ofSource(feature: number): number;
  ofDrawn(properties: Record<string, Value>): number;
  /** How far rounding may move one feature's value. It is undefined if the tiles do not tell the value. */
  rounding: number | undefined;
}

type Range = [least: number, most: number];

/** Whether the options give a layer's points, lines or polygons any total to keep. */
export function hasTotals(leeway: Leeway): boolean {
  const hasSums = leeway.rules.aggregates.some(({ operation }) => operation === 'sum');
  return (
    hasSums ||
    leeway.key !== undefined ||
    (leeway.type === POINT && leeway.rules.clusterPixels > 0) ||
    mergesFaces(leeway)
  );
}

/** The tiles tell no total if they are only a part of the source's. */
export function checkTotals(scene: ZoomScene, isPartial = false): Total[] {
  return [...scene.subjects.byLeeway].flatMap(([leeway, subjects]) =>
    hasTotals(leeway) ? checkTotalsOf(scene, leeway, subjects, isPartial) : [],
  );
}

function checkTotalsOf(scene: ZoomScene, leeway: Leeway, subjects: Subject[], isPartial: boolean): Total[] {
  const { outline, census, groups, findings } = scene;
  const layer = outline.source.layers[leeway.layer].name;
  const geometry = GEOMETRIES[leeway.type as keyof typeof GEOMETRIES];
  const membersOf = (feature: number): number[] => groups.get(feature)?.members ?? [feature];
  const all = subjects.flatMap(({ features }) => features.flatMap(membersOf));
  const mayBeAbsent = subjects
    .filter((subject) => sumOf(census.of(subject).map(({ least }) => least)) < subject.features.length)
    .flatMap(({ features }) => features);
  const losables = lossTestsOf(scene, leeway, subjects).map((mayBeLost) =>
    lazy(() => mayBeAbsent.filter(mayBeLost).flatMap(membersOf)),
  );
  const drawn = [...census.clustersOf(leeway), ...subjects.flatMap((subject) => drawingsOf(scene, subject))];

  return measuresOf(scene, leeway).flatMap(({ property, ofSource, ofDrawn, rounding }): Total[] => {
    const terms = all.map(ofSource);
    const source = sumOf(terms);
    const values = drawn.map(({ properties }) => ofDrawn(properties));
    if (terms.every((term) => term === 0) && values.every((value) => value === 0)) return [];
    if (rounding === undefined || isPartial) return [{ layer, geometry, property, source }];

    const tiles = rangeOfSum(values.map((value, n) => [value * drawn[n].least, value * drawn[n].most]));
    const error = errorOfSum(terms) + errorOfSum(values) + rounding * sumOf(drawn.map(({ most }) => most));
    const lossOf = (features: number[]): Range => rangeOfSum(features.map((feature) => [0, ofSource(feature)]));
    const fits = ([least, most]: Range): boolean =>
      tiles[1] + most + error >= source && tiles[0] + least - error <= source;
    if (!fits([0, 0]) && !losables.some((losable) => fits(lossOf(losable())))) {
      const found = tiles[1] < source ? tiles[1] : tiles[0];
      const [least, most] = lossOf(losables[losables.length - 1]());
      const excuse = least === most ? '' : `, of which ${describeNumber(most - least)} may vanish`;
      findings.add({
        kind: 'total',
        point: outline.placeOf(subjects[0].features[0]),
        feature: { layer, properties: {}, subject: subjects[0] },
        message: `has ${geometry} whose "${property}" adds up to ${describeNumber(found)}, and to ${describeNumber(source)} in the source${excuse}`,
      });
    }
    return [{ layer, geometry, property, source, tiles }];
  });
}

/** A subject is drawn as no more features than it has. One that differs between tiles is a fault of its own. */
function drawingsOf({ census }: ZoomScene, subject: Subject): Sighting[] {
  const [sightings, count] = [census.of(subject), subject.features.length];
  if (count === 1) return sightings.slice(0, 1).map((sighting) => ({ ...sighting, most: sighting.least }));
  const spare = Math.max(0, count - sumOf(sightings.map(({ least }) => least)));
  return sightings.map((sighting) => ({ ...sighting, most: Math.min(sighting.most, sighting.least + spare) }));
}

function measuresOf({ plainKeys }: ZoomScene, leeway: Leeway): Measure[] {
  const { rules } = leeway;
  const count = leeway.type === POINT ? POINT_COUNT : MEMBER_COUNT;
  const hasCounts = leeway.key !== undefined || mergesFaces(leeway) || mayHaveClusters(leeway);
  // A count cannot be told from a property of that name that the source has already.
  const isCountHidden = roundingOf(rules, count, [count]) === undefined || plainKeys.includes(count);
  const sums = rules.aggregates.filter(({ operation }) => operation === 'sum');
  return [
    {
      property: count,
      ofSource: () => 1,
      ofDrawn: (properties) => (hasCounts ? (termOf(properties[count]) ?? 1) : 1),
      rounding: hasCounts && isCountHidden ? undefined : 0,
    },
    ...sums.map(
      ({ property }): Measure => ({
        property,
        ofSource: (feature) => termOf(rules.column(property)(feature)) ?? 0,
        ofDrawn: (properties) => termOf(properties[property]) ?? 0,
        rounding: roundingOf(rules, property, []),
      }),
    ),
  ];
}

/** Half of the least power of ten that reaches the tiles as it is, or nothing if they do not keep the property. */
function roundingOf({ finish }: LayerRules, property: string, counts: string[]): number | undefined {
  for (let power = -MOST_DIGITS - 1; power <= MOST_DIGITS; power++) {
    const kept = finish(new Map([[property, 10 ** power]]), counts)[property];
    if (kept === undefined) return undefined;
    if (kept !== 0) return power < -MOST_DIGITS ? 0 : 10 ** power / 2;
  }
  return undefined;
}

/** Each term lies between two numbers, in either order. */
function rangeOfSum(terms: number[][]): Range {
  return [sumOf(terms.map(([a, b]) => Math.min(a, b))), sumOf(terms.map(([a, b]) => Math.max(a, b)))];
}
