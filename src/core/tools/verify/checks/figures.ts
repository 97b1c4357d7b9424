// 8. Totals, first half. Each feature has the figures of what it stands for, and the same in every tile.

import { propertiesOf, type Value } from '../../../source/attributes.ts';
import type { Sighting } from '../drawn/census.ts';
import type { Group } from '../figures/groups.ts';
import { MEMBER_COUNT } from '../source/layer-rules.ts';
import { type Leeway, mayMergeFaces, mergesFaces } from '../source/leeway.ts';
import type { Subject } from '../source/subjects.ts';
import type { ZoomScene } from './scene.ts';

type Properties = Record<string, Value>;

export function checkFigures(scene: ZoomScene): void {
  const { subjects, census, outline, findings } = scene;
  for (const [leeway, ofLeeway] of subjects.byLeeway) {
    for (const subject of ofLeeway) {
      const sightings = census.of(subject);
      if (sightings.length === 0) continue;
      const isAlone = subject.features.length === 1;
      const report = (sighting: Sighting, message: string): void => {
        const place = isAlone ? outline.placeOf(subject.features[0]) : sighting.point;
        findings.add({ kind: 'miscounted', point: place, feature: { ...sighting, subject }, message });
      };
      if (isAlone && sightings.length > 1) report(sightings[1], 'has other properties in another tile');
      const findFlaw = leeway.key === undefined ? featureTestOf(scene, subject) : groupTestOf(scene, subject);
      for (const sighting of sightings) {
        const flaw = findFlaw(sighting.properties);
        if (flaw) report(sighting, flaw);
      }
    }
  }
}

function groupTestOf({ groups }: ZoomScene, { features, leeway }: Subject): (drawn: Properties) => string | undefined {
  return (drawn) => {
    const flaws = features.map((feature) => flawInGroup(drawn, groups.get(feature) as Group, leeway));
    return flaws.includes(undefined) ? undefined : flaws[0];
  };
}

function flawInGroup(drawn: Properties, { versions, members }: Group, leeway: Leeway): string | undefined {
  const { rules } = leeway;
  const hasGained = mergesFaces(leeway) && !(Number(drawn[MEMBER_COUNT]) <= members.length);
  for (const name of new Set([...Object.keys(versions[0]), ...Object.keys(drawn)])) {
    const [value, expected] = [drawn[name], versions.map((version) => version[name])];
    if (expected.includes(value) || (hasGained && rules.changeable.includes(name))) continue;
    const isPicked = rules.aggregates.some(({ property, operation }) => property === name && operation === 'dominant');
    if (isPicked || !isAmong(value, expected)) {
      return `has ${describe(name, value)}, where its members give ${describe(name, middleOf(expected, isPicked))}`;
    }
  }
  return undefined;
}

/** Polygons that may merge are matched without the properties that would change. One that took in no other keeps them. */
function featureTestOf(
  { outline }: ZoomScene,
  { features, leeway }: Subject,
): (drawn: Properties) => string | undefined {
  const { rules } = leeway;
  if (!mayMergeFaces(leeway)) return () => undefined;
  const figuresOf = (properties: Properties): string =>
    JSON.stringify(rules.changeable.map((name) => properties[name]));
  const sources = features.map((feature) => propertiesOf(outline.source.attributes, feature));
  const known = new Set(sources.map(figuresOf));
  const showsCount = MEMBER_COUNT in rules.finish(new Map([[MEMBER_COUNT, 2]]), [MEMBER_COUNT]);
  return (drawn) => {
    if (known.has(figuresOf(drawn))) return undefined;
    if (mergesFaces(leeway) && (!showsCount || Number(drawn[MEMBER_COUNT]) > 1)) return undefined;
    const name = rules.changeable.find((name) => drawn[name] !== sources[0][name]) as string;
    return `has ${describe(name, drawn[name])}, where its source has ${describe(name, sources[0][name])}`;
  };
}

/** Whether a number is within the range of some others. */
function isAmong(value: Value, others: Value[]): boolean {
  if (![value, ...others].every((each) => typeof each === 'number')) return false;
  return others.some((other) => other <= value) && others.some((other) => other >= value);
}

function middleOf([least, most]: Value[], isPicked: boolean): Value {
  const isRange = !isPicked && typeof least === 'number' && typeof most === 'number' && least !== most;
  return isRange ? Number(((least + most) / 2).toPrecision(12)) : least;
}

function describe(name: string, value: Value | undefined): string {
  return value === undefined ? `no "${name}"` : `"${name}" ${JSON.stringify(value)}`;
}
