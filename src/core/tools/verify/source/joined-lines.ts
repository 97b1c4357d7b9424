import { append } from '../measure/collections.ts';
import { endOf, type Point, startOf } from '../measure/segment.ts';
import type { Outline } from './outline.ts';

/** The lines of some features, each x0, y0, x1, y1, …, joined wherever just two of them end. */
export function joinedLinesOf(outline: Outline, members: number[]): number[][] {
  const lines = members.flatMap((member) => outline.pathsOf(member)).map((path) => verticesOf(outline, path));
  const ending = new Map<string, Point[][]>();
  for (const line of lines) for (const end of [line[0], line.at(-1)]) append(ending, `${end}`, line);

  const left = new Set(lines);
  const extend = (run: Point[]): Point[] => {
    for (;;) {
      const place = `${run.at(-1)}`;
      const meeting = ending.get(place) as Point[][];
      const next = meeting.length === 2 ? meeting.find((line) => left.delete(line)) : undefined;
      if (!next) return run;
      for (const vertex of `${next[0]}` === place ? next : next.toReversed()) run.push(vertex);
    }
  };
  return lines.flatMap((line) =>
    left.delete(line)
      ? [
          extend(extend([...line]).reverse())
            .reverse()
            .flat(),
        ]
      : [],
  );
}

function verticesOf({ edges }: Outline, path: number): Point[] {
  const [from, to] = edges.rangeOf(path);
  return [startOf(edges.at(from)), ...Array.from({ length: to - from }, (_, n) => endOf(edges.at(from + n)))];
}
