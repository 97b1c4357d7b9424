import type { Feature, Geometry } from 'geojson';
import { DovetileError } from '../../base/errors.ts';
import { isRecord } from '../../base/option-kinds.ts';
import { type CheckedFeature, checkFeature } from '../../source/geojson/check-feature.ts';
import type { Entry } from './entries.ts';

export type FeatureId = number | string;

/** MapLibre's `GeoJSONSourceDiff`. Features are removed, then added, then updated. */
export interface SourceDiff {
  removeAll?: boolean;
  remove?: FeatureId[];
  /** One with the id of a feature that is there takes its place. */
  add?: Feature<Geometry | null>[];
  update?: FeatureDiff[];
}

export interface FeatureDiff {
  id: FeatureId;
  newGeometry?: Geometry;
  removeAllProperties?: boolean;
  removeProperties?: string[];
  addOrUpdateProperties?: { key: string; value: unknown }[];
}

/** A feature in place of an old one, or either alone. A new one goes at the end of its layer. */
export interface Edit {
  layer: string;
  old?: Entry;
  feature?: CheckedFeature;
  keepsGeometry?: boolean;
}

/** A layer's entries, and how they are told apart. */
export interface Addressed {
  layer: string;
  all(): Entry[];
  withId(id: FeatureId): Entry[];
  idOf(feature: CheckedFeature): unknown;
}

const DIFF_KEYS = { removeAll: false, remove: true, add: true, update: true };
const UPDATE_KEYS = {
  id: false,
  newGeometry: false,
  removeAllProperties: false,
  removeProperties: true,
  addOrUpdateProperties: true,
};

/** Throws `INPUT_MALFORMED` or `BAD_COORDINATES` on a bad diff. To remove a feature that is not there is no fault. */
export function editsOf(diff: SourceDiff, { layer, all, withId, idOf }: Addressed): Edit[] {
  checkMembers(diff, DIFF_KEYS, 'the diff');
  const removed = new Set(
    diff.removeAll ? all() : (diff.remove ?? []).flatMap((id) => withId(checkId(id, 'an id to remove'))),
  );
  const byId = new Map<FeatureId, Edit>();
  const editOf = (id: FeatureId): Edit => {
    const [old, ...others] = withId(id).filter((entry) => !removed.has(entry));
    if (others.length > 0) refuse(`${others.length + 1} features have the id ${JSON.stringify(id)}; give each its own`);
    return byId.get(id) ?? { layer, old, feature: old?.feature, keepsGeometry: true };
  };

  diff.add?.forEach((given, n) => {
    const feature = checkFeature(given, () => `the diff, added feature ${n + 1}`);
    const id = checkId(idOf(feature), `the id of added feature ${n + 1}`);
    byId.set(id, { ...editOf(id), feature, keepsGeometry: false });
  });
  diff.update?.forEach((update, n) => {
    checkMembers(update, UPDATE_KEYS, `update ${n + 1} of the diff`);
    const edit = editOf(checkId(update.id, `the id of update ${n + 1}`));
    if (!edit.feature) refuse(`no feature of layer "${layer}" has the id ${JSON.stringify(update.id)}; add it first`);
    const feature = checkFeature(
      updated(edit.feature, update),
      () => `the diff, update of ${JSON.stringify(update.id)}`,
    );
    byId.set(update.id, { ...edit, feature, keepsGeometry: edit.keepsGeometry && !update.newGeometry });
  });
  return [...Array.from(removed, (old) => ({ layer, old })), ...byId.values()];
}

function updated(feature: CheckedFeature, update: FeatureDiff): CheckedFeature {
  const properties = new Map(Object.entries((!update.removeAllProperties && feature.properties) || {}));
  for (const key of update.removeProperties ?? []) properties.delete(key);
  for (const pair of update.addOrUpdateProperties ?? []) {
    if (typeof pair?.key !== 'string') refuse('each of addOrUpdateProperties must be like { key: "name", value: 1 }');
    properties.set(pair.key, pair.value);
  }
  return { ...feature, geometry: update.newGeometry || feature.geometry, properties: Object.fromEntries(properties) };
}

/** `isList` has the members that there may be. */
function checkMembers(given: object, isList: Record<string, boolean>, name: string): void {
  const known = Object.keys(isList).join(', ');
  if (!isRecord(given)) refuse(`${name} must be an object with some of ${known}`);
  for (const [key, value] of Object.entries(given)) {
    if (!Object.hasOwn(isList, key)) refuse(`${name} has "${key}"; its members are ${known}`);
    if (isList[key] && value != null && !Array.isArray(value)) refuse(`"${key}" in ${name} must be an array`);
  }
}

function checkId(id: unknown, name: string): FeatureId {
  if (typeof id === 'string' || typeof id === 'number') return id;
  return refuse(`${name} is ${JSON.stringify(id) ?? 'missing'}; it must be a number or text, or else set promoteId`);
}

function refuse(message: string): never {
  throw new DovetileError('INPUT_MALFORMED', message);
}
