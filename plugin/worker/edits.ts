import type { Position } from 'geojson';
import { isRecord } from '../../src/core/base/option-kinds.ts';
import { type Outcome, outcomeOf } from '../../src/core/base/outcome.ts';
import type { SourceDiff } from '../../src/core/tiler/live/diff.ts';
import type { Change, ChangedFeature, LiveTiler } from '../../src/core/tiler/live/live-tiler.ts';

export type Edit =
  | { diff: SourceDiff; layer?: string }
  | { from: Position; to: Position }
  | { add: Position; withinMetres: number }
  | { remove: Position };

/** The lists of a diff, in the order in which they are applied. */
const STEPS = ['remove', 'add', 'update'];

/**
 * Applies edits in order, and gives the outcome of each. Edits that can be joined are applied as one, so the steps of a
 * drag that piled up cost no more than a single step. If that fails they are tried singly, and only the bad ones fail.
 */
export async function applyEdits(
  tiler: LiveTiler,
  edits: Edit[],
  onChange: (change: Change) => void,
): Promise<Outcome<ChangedFeature[]>[]> {
  const attempt = (edit: Edit) =>
    outcomeOf(() => {
      const change = apply(tiler, edit);
      onChange(change);
      // The page has the features of its own diff, which may be many.
      return 'diff' in edit ? [] : change.features;
    });
  const outcomes: Outcome<ChangedFeature[]>[] = [];
  for (const { whole, parts } of runsOf(edits)) {
    const outcome = await attempt(whole);
    for (const part of parts) outcomes.push('result' in outcome || part === whole ? outcome : await attempt(part));
  }
  return outcomes;
}

function apply(tiler: LiveTiler, edit: Edit): Change {
  if ('diff' in edit) return tiler.update(edit.diff, edit.layer);
  if ('from' in edit) return tiler.moveVertex(edit.from, edit.to);
  return 'add' in edit ? tiler.addVertex(edit.add, edit.withinMetres) : tiler.removeVertex(edit.remove);
}

function runsOf(edits: Edit[]): { whole: Edit; parts: Edit[] }[] {
  const runs: { whole: Edit; parts: Edit[] }[] = [];
  for (const edit of edits) {
    const last = runs.at(-1);
    const whole = last && joined(last.whole, edit);
    if (whole) Object.assign(last, { whole }).parts.push(edit);
    else runs.push({ whole: edit, parts: [edit] });
  }
  return runs;
}

/** One edit that does what two do in turn, if there is one. */
function joined(first: Edit, second: Edit): Edit | undefined {
  if ('from' in first && 'from' in second) {
    return `${first.to}` === `${second.from}` ? { from: first.from, to: second.to } : undefined;
  }
  if (!('diff' in first && 'diff' in second) || first.layer !== second.layer) return undefined;
  const [before, after] = [stepsOf(first.diff), stepsOf(second.diff)];
  if (!before || !after || Math.max(...before) > Math.min(...after)) return undefined;
  const lists = STEPS.map((step) => [step, [first, second].flatMap(({ diff }) => Object(diff)[step] ?? [])] as const);
  return { diff: Object.fromEntries(lists.filter(([, list]) => list.length > 0)), layer: first.layer };
}

/** Which of the steps a diff has. Undefined if it has anything else. */
function stepsOf(diff: SourceDiff): number[] | undefined {
  if (!isRecord(diff)) return undefined;
  const given = Object.entries(diff).filter(([, list]) => list !== undefined);
  const steps = given.map(([step, list]) => (Array.isArray(list) ? STEPS.indexOf(step) : -1));
  return steps.includes(-1) ? undefined : steps;
}
