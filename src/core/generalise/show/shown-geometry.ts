import { groupBy } from '../../base/group-by.ts';
import { FloatList, IntList } from '../../base/lists.ts';
import { hasZoom } from '../../base/zoom-set.ts';
import { LINE, POINT, type SourceGeometry } from '../../source/source.ts';
import { worldCopies } from '../../source/world-copies.ts';
import { appendPath } from '../../topology/arcs/arcs.ts';
import { type Features, firstDerivedOf, type Topology } from '../../topology/topology.ts';
import { AS_IT_IS } from '../choose/choice.ts';
import type { NumberedTopology, Regrouping } from './contribution.ts';
import { joinsByArcs } from './strands.ts';
import { Unions } from './unions.ts';

/** The paths that a zoom shows, and the label points that are still inside them. */
export function shownGeometryOf(
  topology: NumberedTopology,
  zoom: number,
  margin: number,
  regrouping?: Regrouping,
): Omit<SourceGeometry, 'featureType'> & Pick<Features, 'labelPoints'> {
  const { arcs, shapes, featureType, featureZooms, numbers } = topology;
  const { choice, contributions = [] } = regrouping ?? {};
  const own = numbers && choice && new Set(numbers);
  const unions =
    regrouping &&
    new Unions(
      contributions.map(({ strands }) => strands),
      (union) => own?.has(union) ?? true,
    );
  const squares = groupBy(choice?.squares ?? [], ({ feature }) => feature);
  const clusters = groupBy(choice?.clusters ?? [], ({ feature }) => feature);
  const xy = new FloatList();
  const pathStart = new IntList();
  const featureStart = new Int32Array(firstDerivedOf(topology) + 1);
  const labelPoints = topology.labelPoints.slice();
  const endPath = (): void => pathStart.push(xy.length / 2);
  endPath();

  for (let feature = 0; feature + 1 < featureStart.length; feature++) {
    const number = numbers?.[feature] ?? feature;
    const type = featureType[feature];
    const endOwn = hasZoom(featureZooms[feature], zoom) ? shapes.featureStart[feature + 1] : 0;
    let keepsLabel = !choice?.isMember[feature];
    for (let path = shapes.featureStart[feature]; path < endOwn; path++) {
      const union = choice?.unions[path] ?? AS_IT_IS;
      if (union !== AS_IT_IS) keepsLabel &&= union === number;
      else if (type === POINT) xy.pushPair(shapes.pathBoxes[4 * path], shapes.pathBoxes[4 * path + 1]);
      else {
        appendPath(arcs, shapes.references, shapes.pathStart[path], shapes.pathStart[path + 1], xy);
        endPath();
      }
    }
    for (const path of unions?.has(number) ? pathsOfUnion(topology, feature, unions, number) : []) {
      unions?.append(path, xy);
      endPath();
    }
    for (const { x, y, side } of squares.get(number) ?? []) {
      xy.append([x, y, x + side, y, x + side, y + side, x, y + side, x, y]);
      endPath();
    }
    for (const { x, y } of clusters.get(number) ?? []) xy.append(worldCopies([x, y], [x, y, x, y], margin).flat());
    if (type === POINT) endPath();
    if (!keepsLabel) labelPoints.fill(Number.NaN, 2 * feature, 2 * feature + 2);
    featureStart[feature + 1] = pathStart.length - 1;
  }
  return { featureStart, pathStart: pathStart.view(), xy: xy.view(), labelPoints };
}

function pathsOfUnion(topology: Topology, feature: number, unions: Unions, number: number): number[][] {
  if (topology.featureType[feature] === LINE) return unions.linesOf(number);
  return joinsByArcs(topology, feature) ? unions.ringsOf(number) : unions.wholePathsOf(number);
}
