import { Groups } from '../../../base/groups.ts';
import { LINE } from '../../../source/source.ts';
import { append, remember } from '../measure/collections.ts';
import { endOf, lengthOf, startOf } from '../measure/segment.ts';
import { mayBeUnder } from '../measure/sizes.ts';
import type { Outline } from '../source/outline.ts';
import type { Subject, Subjects } from '../source/subjects.ts';

/**
 * By path of the outline: 1 for a line that may be left out. A run of lines goes as a whole, so even at a thinned zoom, a
 * subject of one run is held to all of it if it is drawn at all.
 */
export function droppableLines(
  outline: Outline,
  subjects: Subjects,
  isDrawn: (subject: Subject) => boolean,
): Uint8Array {
  const isDroppable = new Uint8Array(outline.edges.pathCount);
  for (const [{ type, key, minLength, isThinned }, lines] of subjects.byLeeway) {
    for (const subject of type === LINE && (minLength > 0 || isThinned) ? lines : []) {
      const runs = subject.features.flatMap((feature) => {
        const paths = outline.pathsOf(feature);
        return key === undefined ? paths.map((path) => [path]) : runsAmong(outline, paths);
      });
      const mayAllGo = isThinned && (runs.length > 1 || !isDrawn(subject));
      for (const run of runs) {
        if (mayAllGo || mayBeUnder(lengthOfRun(outline, run), minLength)) for (const path of run) isDroppable[path] = 1;
      }
    }
  }
  return isDroppable;
}

/** Lines that end at one place are in one run. */
function runsAmong({ edges }: Outline, paths: number[]): number[][] {
  const joined = new Groups(paths.length);
  const firstEnding = new Map<string, number>();
  for (const [n, path] of paths.entries()) {
    const [from, to] = edges.rangeOf(path);
    for (const end of [startOf(edges.at(from)), endOf(edges.at(to - 1))]) {
      const [own, other] = [joined.leaderOf(n), joined.leaderOf(remember(firstEnding, `${end}`, () => n))];
      if (own !== other) joined.join(own, other);
    }
  }
  const runs = new Map<number, number[]>();
  for (const [n, path] of paths.entries()) append(runs, joined.leaderOf(n), path);
  return [...runs.values()];
}

function lengthOfRun({ edges }: Outline, run: number[]): number {
  let length = 0;
  for (const [from, to] of run.map((path) => edges.rangeOf(path))) {
    for (let edge = from; edge < to; edge++) length += lengthOf(edges.at(edge));
  }
  return length;
}
