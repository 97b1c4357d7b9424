import { blockBoxesOf } from '../../base/block-boxes.ts';
import { FloatList, IntList } from '../../base/lists.ts';
import { arcOf } from '../arcs/arcs.ts';
import type { ArcMeasures } from '../arcs/measures.ts';
import { drawnArcsOf, type Shapes } from '../arcs/shapes.ts';
import { type Topology, withIndex } from '../topology.ts';
import { type SplicedArcs, spliceArcs } from './splice-arcs.ts';
import { type SpliceOrder, spliceFeatures } from './splice-features.ts';

/** A topology, and where each feature's paths start among those of its source. */
export interface Joined {
  topology: Topology;
  sourceStart: Int32Array;
}

/** Features that follow each other, of the old topology (0) or of the patch (1). */
type Run = [side: 0 | 1, first: number, end: number];

/**
 * Puts a patch in place of the old features that `order` leaves out. The patch must have been noded among the edges that
 * touch it, and must hold every feature whose arcs change. The result is then the topology of the edited source, but for
 * how its arcs are numbered. All else is copied as it is, in linear time.
 */
export function splice(old: Joined, patch: Joined, order: SpliceOrder): Joined {
  const sides = [old, patch];
  const runs = runsOf(order);
  const { numbers, sheetPolygon, ...chains } = spliceArcs(
    old.topology.arcs,
    patch.topology.arcs,
    referencesLeftOut(old, order),
  );
  const source = splicePaths(runs, numbers, (side) => ({
    ...sides[side].topology.arcs,
    featureStart: sides[side].sourceStart,
  }));
  const drawn = splicePaths(runs, numbers, (side) => sides[side].topology.shapes);

  const allShapes = sides.map(({ topology }) => topology.shapes);
  const byFeature = (key: 'featureSpan' | 'largestRingArea' | 'ringsAreApart'): Float64Array =>
    concat(runs.map(([side, first, end]) => allShapes[side][key].subarray(first, end)));
  const byPath = (key: 'pathBoxes' | 'pathSpan', each: number): Float64Array =>
    concat(
      runs.map(([side, ...features]) =>
        allShapes[side][key].subarray(...features.map((f) => each * allShapes[side].featureStart[f])),
      ),
    );
  const pathFeature = new Int32Array(drawn.pathStart.length - 1);
  for (let f = 0; f < order.length; f++)
    for (let p = drawn.featureStart[f]; p < drawn.featureStart[f + 1]; p++) pathFeature[p] = f;
  const shapes: Shapes = {
    ...drawn,
    ...spliceMeasures(allShapes, numbers, chains),
    featureSpan: byFeature('featureSpan'),
    largestRingArea: byFeature('largestRingArea'),
    ringsAreApart: new Uint8Array(byFeature('ringsAreApart')),
    pathFeature,
    pathBoxes: byPath('pathBoxes', 4),
    pathSpan: byPath('pathSpan', 1),
    drawnArcs: drawnArcsOf(drawn.references, chains.arcStart.length - 1),
  };

  const places = new Map(sheetPolygon.length > 1 ? Array.from(order, (feature, n) => [feature, n]) : []);
  const polygons = Int32Array.from(sheetPolygon, (polygon, sheet) =>
    sheet === 0 ? -1 : (places.get(polygon) as number),
  );
  const arcs = { ...chains, sheetPolygon: polygons, pathStart: source.pathStart, references: source.references };
  const topology = withIndex({ ...spliceFeatures(old.topology, patch.topology, order), arcs, shapes });
  return { topology, sourceStart: source.featureStart };
}

function runsOf(order: SpliceOrder): Run[] {
  const runs: Run[] = [];
  for (const feature of order) {
    const [side, own] = feature >= 0 ? ([0, feature] as const) : ([1, ~feature] as const);
    const last = runs[runs.length - 1];
    if (last?.[0] === side && last[2] === own) last[2]++;
    else runs.push([side, own, own + 1]);
  }
  return runs;
}

function referencesLeftOut({ topology: { arcs }, sourceStart }: Joined, order: SpliceOrder): number[] {
  const isKept = new Uint8Array(sourceStart.length - 1);
  for (const feature of order) if (feature >= 0) isKept[feature] = 1;
  const references: number[] = [];
  isKept.forEach((kept, feature) => {
    const end = kept ? 0 : arcs.pathStart[sourceStart[feature + 1]];
    for (let r = arcs.pathStart[sourceStart[feature]]; r < end; r++) references.push(arcs.references[r]);
  });
  return references;
}

type Paths = Pick<Shapes, 'featureStart' | 'pathStart' | 'references'>;

function splicePaths(runs: Run[], numbers: SplicedArcs['numbers'], pathsOf: (side: number) => Paths): Paths {
  const sides = [pathsOf(0), pathsOf(1)];
  const [featureStart, pathStart, references] = (['featureStart', 'pathStart', 'references'] as const).map(
    (key) => new IntList(sides[0][key].length + sides[1][key].length + 1),
  );
  for (const [side, first, end] of runs) {
    const from = sides[side];
    const [firstPath, endPath] = [from.featureStart[first], from.featureStart[end]];
    for (let f = first; f < end; f++) featureStart.push(pathStart.length + from.featureStart[f] - firstPath);
    for (let p = firstPath; p < endPath; p++)
      pathStart.push(references.length + from.pathStart[p] - from.pathStart[firstPath]);
    for (let r = from.pathStart[firstPath]; r < from.pathStart[endPath]; r++) {
      const arc = numbers[side][arcOf(from.references[r])];
      references.push(from.references[r] < 0 ? ~arc : arc);
    }
  }
  featureStart.push(pathStart.length);
  pathStart.push(references.length);
  return { featureStart: featureStart.view(), pathStart: pathStart.view(), references: references.view() };
}

function spliceMeasures(
  sides: ArcMeasures[],
  numbers: SplicedArcs['numbers'],
  { xy, arcStart }: Pick<SplicedArcs, 'xy' | 'arcStart'>,
): ArcMeasures {
  const arcBulges = new Float64Array(arcStart.length - 1);
  const arcBoxes = new Float64Array(4 * arcBulges.length);
  sides.forEach((measures, side) => {
    for (let old = 0; old < numbers[side].length; old++) {
      const arc = numbers[side][old];
      if (arc < 0) continue;
      arcBulges[arc] = measures.arcBulges[old];
      for (let i = 0; i < 4; i++) arcBoxes[4 * arc + i] = measures.arcBoxes[4 * old + i];
    }
  });
  return { arcBoxes, arcBulges, blockBoxes: blockBoxesOf(xy, arcStart) };
}

function concat(parts: ArrayLike<number>[]): Float64Array {
  const all = new FloatList(parts.reduce((length, part) => length + part.length, 0));
  for (const part of parts) all.append(part);
  return all.view();
}
