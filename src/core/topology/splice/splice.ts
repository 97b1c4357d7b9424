import { blockBoxesOf } from '../../base/block-boxes.ts';
import type { Dictionary } from '../../source/attributes.ts';
import { drawnArcsOf, type Shapes } from '../arcs/shapes.ts';
import { SHARED_SHEET } from '../arcs/sheets.ts';
import { type Topology, withIndex } from '../topology.ts';
import { gather, partsOf, type Run, runsOf, type SpliceOrder } from './runs.ts';
import { type SplicedArcs, spliceArcs } from './splice-arcs.ts';
import { spliceFeatures } from './splice-features.ts';

/** A topology, and where each feature's paths start among those of its source. */
export interface Joined {
  topology: Topology;
  sourceStart: Int32Array;
  // What one splice leaves for the next.
  dictionary?: Dictionary;
  room?: Float64Array;
}

/**
 * Puts a patch in place of the old features that `order` leaves out. The patch must have been noded among the edges that
 * touch it, and must hold every feature whose arcs change. The result is then the topology of the edited source, but for
 * how its arcs are numbered. All else is copied as it is, in linear time. The old topology is used up.
 */
export function splice(old: Joined, patch: Joined, order: SpliceOrder): Joined {
  const sides = [old, patch];
  const runs = runsOf(order);
  const spliced = spliceArcs(old.topology.arcs, patch.topology.arcs, referencesLeftOut(old, runs), old.room);
  const { xy, arcStart, sheetStart, numbers, room } = spliced;
  const sourcePaths = sides.map(({ topology, sourceStart }) => ({ ...topology.arcs, featureStart: sourceStart }));
  const { featureStart: sourceStart, pathStart, references } = splicePaths(runs, sourcePaths, numbers);
  const places = new Map(spliced.sheetPolygon.length > 1 ? Array.from(order, (feature, n) => [feature, n]) : []);
  const sheetPolygon = Int32Array.from(spliced.sheetPolygon, (polygon, sheet) =>
    sheet === SHARED_SHEET ? -1 : (places.get(polygon) as number),
  );
  const { features, dictionary } = spliceFeatures(old.topology, patch.topology, runs, old.dictionary);
  const topology = withIndex({
    ...features,
    arcs: { xy, arcStart, sheetStart, sheetPolygon, pathStart, references },
    shapes: spliceShapes(runs, [old.topology.shapes, patch.topology.shapes], spliced),
  });
  return { topology, sourceStart, dictionary, room };
}

function spliceShapes(runs: Run[], sides: Shapes[], arcs: SplicedArcs): Shapes {
  const of = <Key extends keyof Shapes>(key: Key): Shapes[Key][] => sides.map((shapes) => shapes[key]);
  const { featureStart, pathStart, references } = splicePaths(runs, sides, arcs.numbers);
  const pathRuns = partsOf(runs, of('featureStart')).runs;
  const pathFeature = new Int32Array(pathStart.length - 1);
  for (let f = 0, path = 0; f + 1 < featureStart.length; f++)
    while (path < featureStart[f + 1]) pathFeature[path++] = f;
  return {
    featureStart,
    featureSpan: gather(runs, of('featureSpan')),
    largestRingArea: gather(runs, of('largestRingArea')),
    ringsAreApart: gather(runs, of('ringsAreApart')),
    pathStart,
    pathFeature,
    pathBoxes: gather(pathRuns, of('pathBoxes'), 4),
    pathSpan: gather(pathRuns, of('pathSpan')),
    references,
    drawnArcs: drawnArcsOf(references, arcs.arcStart.length - 1),
    arcBoxes: gather(arcs.runs, of('arcBoxes'), 4),
    arcBulges: gather(arcs.runs, of('arcBulges')),
    blockBoxes: blockBoxesOf(arcs.xy, arcs.arcStart),
  };
}

function referencesLeftOut({ topology: { arcs }, sourceStart }: Joined, runs: Run[]): number[] {
  const kept = runs.filter(([side]) => side === 0);
  const startOf = (feature: number): number => arcs.pathStart[sourceStart[feature]];
  const gapStarts = [0, ...kept.map(([, , end]) => end)];
  return gapStarts.flatMap((first, n) => [
    ...arcs.references.subarray(startOf(first), startOf(kept[n]?.[1] ?? sourceStart.length - 1)),
  ]);
}

type Paths = Pick<Shapes, 'featureStart' | 'pathStart' | 'references'>;

function splicePaths(featureRuns: Run[], sides: Paths[], numbers: SplicedArcs['numbers']): Paths {
  const paths = partsOf(
    featureRuns,
    sides.map(({ featureStart }) => featureStart),
  );
  const { runs, start } = partsOf(
    paths.runs,
    sides.map(({ pathStart }) => pathStart),
  );
  const references = new Int32Array(start[start.length - 1]);
  let at = 0;
  for (const [side, first, end] of runs) {
    const [from, arcs] = [sides[side].references, numbers[side]];
    for (let r = first; r < end; r++) references[at++] = from[r] < 0 ? ~arcs[~from[r]] : arcs[from[r]];
  }
  return { featureStart: paths.start, pathStart: start, references };
}
