import { FloatList, IntList } from '../../base/lists.ts';
import type { Arcs } from './arcs.ts';
import { arcCount, arcOf } from './arcs.ts';
import type { Paths } from './weld.ts';
/**
 * The arcs of some paths, as `makeArcs` would make them if it were given the foreign paths too. A part of a source
 * that is told of all paths that touch it thus gets just the arcs that it has in the whole.
 */
export function arcsAmong(own: Paths, foreign: Paths | undefined, makeArcs: (paths: Paths) => Arcs): Arcs {
  return foreign ? arcsOfFirst(own.pathType.length, makeArcs(concatenate(own, foreign))) : makeArcs(own);
}

function concatenate(first: Paths, second: Paths): Paths {
  const xy = new FloatList(first.xy.length + second.xy.length);
  const pathStart = new IntList();
  const pathType = new IntList();
  xy.append(first.xy);
  xy.append(second.xy);
  pathStart.append(first.pathStart);
  pathStart.append(second.pathStart.subarray(1).map((start) => start + first.xy.length / 2));
  pathType.append(first.pathType);
  pathType.append(second.pathType);
  return { xy: xy.view(), pathStart: pathStart.view(), pathType: new Uint8Array(pathType.view()) };
}

/** The arcs that the first so many paths follow, and which of them a later path follows too. */
function arcsOfFirst(pathCount: number, all: Arcs): Arcs {
  const pathStart = all.pathStart.subarray(0, pathCount + 1);
  const numbers = new Int32Array(arcCount(all)).fill(-1);
  const xy = new FloatList(all.xy.length);
  const arcStart = new IntList();
  const references = all.references.subarray(0, pathStart[pathCount]).map((reference) => {
    const arc = arcOf(reference);
    if (numbers[arc] < 0) {
      numbers[arc] = arcStart.length;
      arcStart.push(xy.length / 2);
      for (let i = 2 * all.arcStart[arc]; i < 2 * all.arcStart[arc + 1]; i += 2) xy.pushPair(all.xy[i], all.xy[i + 1]);
    }
    return reference < 0 ? ~numbers[arc] : numbers[arc];
  });
  const isShared = new Uint8Array(arcStart.length);
  for (const reference of all.references.subarray(references.length)) {
    if (numbers[arcOf(reference)] >= 0) isShared[numbers[arcOf(reference)]] = 1;
  }
  arcStart.push(xy.length / 2);
  return { xy: xy.view(), arcStart: arcStart.view(), pathStart, references, isShared };
}
