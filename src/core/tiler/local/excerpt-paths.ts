import { FloatList, IntList } from '../../base/lists.ts';
import { POINT, POLYGON } from '../../source/source.ts';
import { arcOf } from '../../topology/arcs/arcs.ts';
import { drawnArcsOf, type Shapes } from '../../topology/arcs/shapes.ts';
import { isIndependent } from '../../topology/arcs/sheets.ts';
import type { Topology } from '../../topology/topology.ts';
import type { CellBox } from '../../zoom/rounded-zoom.ts';
import { appendBypass } from './bypass.ts';
import type { ExcerptArcs } from './excerpt-arcs.ts';
import type { Area } from './surroundings.ts';

export interface ExcerptPaths
  extends Pick<Shapes, 'featureStart' | 'pathFeature' | 'pathStart' | 'references' | 'drawnArcs'> {
  /** Their numbers in the whole. */
  features: Int32Array;
  paths: Int32Array;
}

/** The points in the area, and the paths that follow a chosen arc or may go round the window. */
export function pathsIn(whole: Topology, area: Area, window: CellBox, arcs: ExcerptArcs): ExcerptPaths {
  const { shapes, featureType } = whole;
  const [features, featureStart, paths, pathFeature, pathStart, references] = Array.from(
    { length: 6 },
    () => new IntList(),
  );
  const bypass = new FloatList();
  const addBypass = (first: number, end: number): void => {
    bypass.length = 0;
    appendBypass(whole, shapes.references.subarray(first, end), window, bypass);
    for (let i = 2; i < bypass.length; i += 2) references.push(arcs.addArc(bypass.data.subarray(i - 2, i + 2)));
  };
  const meetsWindow = (at: number, boxes = shapes.pathBoxes): boolean =>
    boxes[at] <= window.maxX &&
    boxes[at + 2] >= window.minX &&
    boxes[at + 1] <= window.maxY &&
    boxes[at + 3] >= window.minY;

  for (const path of pathsNear(whole, area)) {
    const feature = shapes.pathFeature[path];
    const [first, end] = [shapes.pathStart[path], shapes.pathStart[path + 1]];
    const followsChosen = (): boolean =>
      shapes.references.subarray(first, end).some((reference) => arcs.numbers.has(arcOf(reference)));
    if (featureType[feature] !== POINT && !meetsWindow(4 * path) && !followsChosen()) continue;
    if (features.length === 0 || features.data[features.length - 1] !== feature) {
      features.push(feature);
      featureStart.push(paths.length);
    }
    paths.push(path);
    pathFeature.push(features.length - 1);
    pathStart.push(references.length);
    let left = first;
    for (let r = first; r < end; r++) {
      const own = arcs.numbers.get(arcOf(shapes.references[r]));
      if (own === undefined) continue;
      if (left < r) addBypass(left, r);
      references.push(shapes.references[r] < 0 ? ~own : own);
      left = r + 1;
    }
    if (left < end) addBypass(left, end);
  }
  featureStart.push(paths.length);
  pathStart.push(references.length);
  return {
    features: features.view(),
    paths: paths.view(),
    featureStart: featureStart.view(),
    pathFeature: pathFeature.view(),
    pathStart: pathStart.view(),
    references: references.view(),
    drawnArcs: drawnArcsOf(references.view(), arcs.count),
  };
}

/** In order. An independent polygon that has one path there has all. */
function pathsNear(whole: Topology, area: Area): Int32Array {
  const { shapes, index } = whole;
  const [minX, minY, maxX, maxY] = area.bounds;
  const found = new Set(
    index.paths.search(minX, minY, maxX, maxY).filter((path) => area.meets(shapes.pathBoxes, 4 * path)),
  );
  for (const feature of new Set(Array.from(found, (path) => shapes.pathFeature[path]))) {
    if (!isIndependent(whole, feature) || whole.featureType[feature] !== POLYGON) continue;
    for (let path = shapes.featureStart[feature]; path < shapes.featureStart[feature + 1]; path++) found.add(path);
  }
  return Int32Array.from(found).sort();
}
