import type { FigureRules } from '../../base/figure-rules.ts';
import { levelGroupsOf, withGroupsAndLabels } from '../../generalise/groups-and-labels.ts';
import type { Source } from '../../source/source.ts';
import { pathsOf } from '../../topology/arcs/cut.ts';
import { asShared } from '../../topology/arcs/sheets.ts';
import type { Paths } from '../../topology/arcs/weld.ts';
import { runsOf, type SpliceOrder } from '../../topology/splice/runs.ts';
import { type Joined, splice } from '../../topology/splice/splice.ts';
import { spliceFeatures } from '../../topology/splice/splice-features.ts';
import type { Footprint } from '../pieces/footprint.ts';
import { buildPieceTopology } from '../pieces/piece-topology.ts';
import { footprintOfPaths, pathsTouching, TOUCHING } from '../pieces/touching.ts';
import { boxesOfEntries, type Entry, entriesIn, geometryOfEntry, sourceOfEntries } from './entries.ts';

/** A source's entries before and after an edit. */
export interface Revision {
  before: Entry[];
  after: Entry[];
  /** The layers, with no feature. */
  header: Source;
  /** By layer. */
  rules: FigureRules[];
}

/**
 * The entries whose arcs may change with some geometry, which comes or goes. Those are the ones that touch it, and since a
 * crossing's place depends on how its edges are bent, the ones that touch their touching edges.
 */
export function entriesAround(changed: Entry[], others: Entry[], header: Source): Entry[] {
  const touching = (paths: Paths): { entries: Entry[]; edges: Paths } => {
    const footprint = footprintOfPaths(paths);
    const entries = entriesNear(footprint, others).filter(
      (entry) => pathsTouching(footprint, [geometryOfEntry(entry)]).pathType.length > 0,
    );
    return { entries, edges: pathsTouching(footprint, entries.map(geometryOfEntry)) };
  };
  const first = touching(pathsOf(asShared(sourceOfEntries(header, changed))));
  return [...new Set([...first.entries, ...touching(first.edges).entries])];
}

/** Joins the `patched` entries anew, as a piece among the others, and puts them in the topology. */
export function withPatch(old: Joined, revision: Revision, patched: Set<Entry>): Joined {
  const { after, header, rules } = revision;
  const others = after.filter((entry) => !patched.has(entry));
  const source = sourceOfEntries(
    header,
    after.filter((entry) => patched.has(entry)),
  );
  const piece = buildPieceTopology({ ...source, numbers: new Float64Array(0) }, (footprint) =>
    entriesNear(footprint, others).map(geometryOfEntry),
  );
  return splice(
    old,
    { topology: withGroupsAndLabels(piece, rules), sourceStart: source.featureStart },
    orderOf(revision, patched),
  );
}

/** The same where the `patched` entries have the geometry of those that they replace. The arcs stay as they are. */
export function withAttributes(old: Joined, revision: Revision, patched: Set<Entry>): Joined {
  const { topology } = old;
  const source = sourceOfEntries(
    revision.header,
    revision.after.filter((entry) => patched.has(entry)),
  );
  const levelGroups = levelGroupsOf(source.attributes, source.featureLayer, revision.rules);
  const { labelPoints, origins } = topology;
  const { features, dictionary } = spliceFeatures(
    topology,
    { ...source, levelGroups, labelPoints, origins },
    runsOf(orderOf(revision, patched)),
    old.dictionary,
  );
  return { ...old, topology: { ...topology, ...features, labelPoints }, dictionary };
}

function entriesNear(footprint: Footprint, entries: Entry[]): Entry[] {
  const bounds = footprint.bounds.map((value, side) => value + (side < 2 ? -1 : 1) * TOUCHING.margin);
  return entriesIn(entries, bounds).filter((entry) => footprint.meetsAny(boxesOfEntries([entry]), TOUCHING));
}

/** The entries that stay are in the same order before and after. */
function orderOf({ before, after }: Revision, patched: Set<Entry>): SpliceOrder {
  const order = new Int32Array(after.reduce((count, { first, end }) => count + end - first, 0));
  let [at, old, oldFeature, patchFeature] = [0, 0, 0, 0];
  for (const entry of after) {
    const count = entry.end - entry.first;
    if (patched.has(entry)) for (let n = 0; n < count; n++) order[at++] = ~patchFeature++;
    else {
      for (; before[old] !== entry; old++) oldFeature += before[old].end - before[old].first;
      for (let n = 0; n < count; n++) order[at++] = oldFeature + n;
    }
  }
  return order;
}
