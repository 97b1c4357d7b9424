import { groupBy } from '../../base/group-by.ts';
import type { CheckedOptions, Settings } from '../../base/options.ts';
import { rulesOfLayers } from '../../generalise/scheme.ts';
import { joinLayers } from '../../source/join-sources.ts';
import { selectFeatures } from '../../source/select-features.ts';
import type { LayerFeatures, Shaped, Shaper } from '../../source/shaper.ts';
import type { Source } from '../../source/source.ts';
import type { Joined } from '../../topology/splice/splice.ts';
import { createTiler, type Tiler } from '../tiler.ts';
import type { Edit } from './diff.ts';
import { boxesOfEntries, detached, type Entry, entriesOf, verticesOf } from './entries.ts';
import { entriesAround, withAttributes, withPatch } from './patch.ts';

/** Once so much of a source is new, it is indexed anew, which also frees what it replaced. Less is always patched. */
const MOST_PATCHED_SHARE = 1 / 2;
const FEW_VERTICES = 20_000;
/** What an entry costs a patch beside its vertices. */
const ENTRY_WEIGHT = 50;

/** A source that can be edited, as it stands. An edit gives another, and uses this one up. */
export interface LiveSource {
  /** The names of the layers that were given, in order. */
  names: string[];
  entries: Entry[];
  /** The layers, with no feature. */
  header: Source;
  joined: Joined;
  /** Of the latest time that it was indexed: the holder of all entries that have not changed since. */
  indexed: Entry['holder'] | undefined;
}

/** With what indexing finds besides. */
export interface Indexed {
  source: LiveSource;
  tiler: Tiler;
  shaped: Pick<Shaped, 'joins' | 'warnings'>;
}

export interface Patched {
  source: LiveSource;
  /** They hold every feature that is drawn otherwise than before, as it was and as it is. */
  boxes: Float64Array;
  keepsGeometry: boolean;
}

export function indexAll(data: LayerFeatures, options: CheckedOptions, shaper: Shaper): Indexed {
  const { source: given, featureEnds, joins, warnings } = shaper.all(data);
  const tiler = createTiler(given, options);
  const source = { ...given, layers: tiler.joined.layers };
  const entries = entriesOf(data, { source, featureEnds });
  const header = selectFeatures(source, new Int32Array(0));
  const joined = { topology: tiler.joined, sourceStart: source.featureStart };
  return {
    source: { names: data.map(([name]) => name), entries, header, joined, indexed: entries[0]?.holder },
    tiler,
    shaped: { joins, warnings },
  };
}

export function dataOf(names: string[], entries: Pick<Entry, 'layer' | 'feature'>[]): LayerFeatures {
  const byLayer = groupBy(entries, ({ layer }) => layer);
  return names.map((name) => [name, (byLayer.get(name) ?? []).map(({ feature }) => feature)]);
}

/** Rebuilds the topology round what the edits change, or all of it where that is no dearer. */
export function edited(live: LiveSource, edits: Edit[], settings: Settings, shaper: Shaper): Patched | Indexed {
  const { entries: before, names } = live;
  const written = edits.flatMap(({ layer, feature }): LayerFeatures => (feature ? [[layer, [feature]]] : []));
  const shaped = shaper.some(
    written,
    live.header.layers.map(({ name }) => name),
  );
  const layers = joinLayers([...live.header.layers, ...shaped.source.layers]);
  const fresh = entriesOf(written, { ...shaped, source: { ...shaped.source, layers } });
  const weightOf = (entries: Entry[]): number =>
    entries.reduce((sum, entry) => sum + ENTRY_WEIGHT + verticesOf(entry), 0);
  const mostWeight = Math.max(FEW_VERTICES, MOST_PATCHED_SHARE * weightOf(before));
  const indexAnew = (): Indexed => indexAll(dataOf(names, withEdits(live, edits, fresh)), settings, shaper);

  const gone = edits.flatMap(({ old }) => old ?? []);
  const isMuch = weightOf([...fresh, ...gone, ...before.filter(({ holder }) => holder !== live.indexed)]) > mostWeight;
  // Snapping makes its choices in an order that runs through the source.
  if (isMuch || settings.snap > 0 || layers.length > live.header.layers.length) return indexAnew();

  const added = fresh.map(detached);
  const header = { ...live.header, layers };
  const revision = { before, after: withEdits(live, edits, added), header, rules: rulesOfLayers(layers, settings) };
  const keepsGeometry = edits.every((edit, n) => edit.keepsGeometry && edit.old && isDrawnAlike(edit.old, added[n]));
  const isAdded = new Set(added);
  const around = keepsGeometry
    ? []
    : entriesAround(
        [...gone, ...added],
        revision.after.filter((entry) => !isAdded.has(entry)),
        header,
      );
  if (weightOf(around) > mostWeight) return indexAnew();
  const joined = (keepsGeometry ? withAttributes : withPatch)(live.joined, revision, new Set([...added, ...around]));
  return {
    source: { ...live, entries: revision.after, header, joined },
    boxes: boxesOfEntries([...gone, ...added, ...around]),
    keepsGeometry,
  };
}

/** `written` has an entry for each edit that has a feature. */
function withEdits({ entries, names }: LiveSource, edits: Edit[], written: Entry[]): Entry[] {
  const replacements = new Map<Entry, Entry | undefined>();
  const appended: Entry[] = [];
  let n = 0;
  for (const { old, feature } of edits) {
    const entry = feature && written[n++];
    if (old) replacements.set(old, entry);
    else if (entry) appended.push(entry);
  }
  const kept = entries
    .map((entry) => (replacements.has(entry) ? replacements.get(entry) : entry))
    .filter((entry) => entry !== undefined);
  if (appended.length === 0) return kept;
  const byLayer = groupBy(kept.concat(appended), ({ layer }) => layer);
  return names.flatMap((name) => byLayer.get(name) ?? []);
}

/** A filter may take other properties to mean other features or zooms. */
function isDrawnAlike(a: Entry, b: Entry): boolean {
  const listOf = ({ holder: { source }, first, end }: Entry): string =>
    [source.featureLayer, source.featureType, source.featureZooms]
      .map((values) => values.subarray(first, end))
      .join(' ');
  return listOf(a) === listOf(b);
}
