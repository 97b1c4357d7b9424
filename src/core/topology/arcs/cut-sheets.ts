import { FloatList, IntList } from '../../base/lists.ts';
import { isSamePlace } from '../../base/predicates.ts';
import { LINE, POLYGON, type Source, type SourceGeometry } from '../../source/source.ts';
import { type Arcs, arcCount } from './arcs.ts';
import { cut, pathsOf } from './cut.ts';
import { arcsAmong } from './foreign-paths.ts';
import { asShared, isIndependent, type SheetArcs } from './sheets.ts';
import type { Paths } from './weld.ts';

export type LayeredGeometry = SourceGeometry & Pick<Source, 'layers' | 'featureLayer'>;

export interface Cutting {
  /** Makes the arcs of one sheet. */
  arcsOf(paths: Paths): Arcs;
  /** The paths of other pieces that touch the shared sheet. */
  foreign?: Paths;
}

/** Cuts each sheet's paths into arcs by themselves. */
export function cutSheets(geometry: LayeredGeometry, { arcsOf, foreign }: Cutting): SheetArcs {
  const shared = arcsAmong(pathsOf(asShared(geometry)), foreign, arcsOf);
  const { polygons, lines } = independentFeaturesOf(geometry);
  const sheetPolygon = Int32Array.from([-1, ...polygons]);
  if (polygons.length + lines.length === 0)
    return { ...shared, sheetStart: Int32Array.of(0, arcCount(shared)), sheetPolygon };

  const all = new ArcsInTurn(shared);
  const sheetStart = [0, all.count];
  for (const polygon of polygons) {
    const paths = pathsOfFeatures(geometry, [polygon]);
    all.add(arcsOf(paths), paths.numbers);
    sheetStart.push(all.count);
  }
  const paths = pathsOfFeatures(geometry, lines);
  // No vertex is welded to another, so a line is cut only at the antimeridian.
  all.add(cut({ ...paths, mayRepeat: new Uint8Array(paths.xy.length / 2) }), paths.numbers);
  return { ...shared, ...all.finish(), sheetStart: Int32Array.from(sheetStart), sheetPolygon };
}

function independentFeaturesOf(geometry: LayeredGeometry): { polygons: number[]; lines: number[] } {
  const { featureType, featureStart } = geometry;
  const polygons: number[] = [];
  const lines: number[] = [];
  featureType.forEach((type, feature) => {
    if (!isIndependent(geometry, feature) || featureStart[feature] === featureStart[feature + 1]) return;
    if (type === POLYGON) polygons.push(feature);
    else if (type === LINE) lines.push(feature);
  });
  return { polygons, lines };
}

/** A copy of some features' paths, in which no vertex follows itself, and the number that each has among all. */
function pathsOfFeatures(geometry: SourceGeometry, features: number[]): Paths & { numbers: number[] } {
  const { xy: given, pathStart: vertexStart, featureStart, featureType } = geometry;
  const vertices = features.reduce(
    (sum, f) => sum + vertexStart[featureStart[f + 1]] - vertexStart[featureStart[f]],
    0,
  );
  const xy = new FloatList(2 * vertices);
  const numbers: number[] = [];
  const pathStart = [0];
  const pathType: number[] = [];
  for (const feature of features) {
    for (let path = featureStart[feature]; path < featureStart[feature + 1]; path++) {
      for (let v = vertexStart[path]; v < vertexStart[path + 1]; v++) {
        if (v === vertexStart[path] || !isSamePlace(given, v - 1, v)) xy.pushPair(given[2 * v], given[2 * v + 1]);
      }
      numbers.push(path);
      pathStart.push(xy.length / 2);
      pathType.push(featureType[feature]);
    }
  }
  return { xy: xy.view(), pathStart: Int32Array.from(pathStart), pathType: Uint8Array.from(pathType), numbers };
}

/** Numbers the arcs of several sheets one after the other. */
class ArcsInTurn {
  private readonly xy = new FloatList();
  private readonly arcStart = new IntList();
  private readonly references = new IntList();
  /** By path: where its references start and end. */
  private readonly firstReference: Int32Array;
  private readonly endReference: Int32Array;

  /** The first sheet has every path, though those of the others have no references there. */
  constructor(first: Arcs) {
    this.xy.append(first.xy);
    this.arcStart.append(first.arcStart);
    this.references.append(first.references);
    this.firstReference = first.pathStart.slice(0, -1);
    this.endReference = first.pathStart.slice(1);
  }

  get count(): number {
    return this.arcStart.length - 1;
  }

  add({ xy, arcStart, pathStart, references }: Arcs, paths: number[]): void {
    const { count } = this;
    paths.forEach((path, n) => {
      this.firstReference[path] = this.references.length + pathStart[n];
      this.endReference[path] = this.references.length + pathStart[n + 1];
    });
    for (const reference of references) this.references.push(reference < 0 ? reference - count : reference + count);
    for (let arc = 1; arc < arcStart.length; arc++) this.arcStart.push(this.xy.length / 2 + arcStart[arc]);
    this.xy.append(xy);
  }

  finish(): Arcs {
    const { firstReference, endReference } = this;
    const references = new IntList(this.references.length + 1);
    const pathStart = new Int32Array(firstReference.length + 1);
    for (let path = 0; path < firstReference.length; path++) {
      for (let r = firstReference[path]; r < endReference[path]; r++) references.push(this.references.data[r]);
      pathStart[path + 1] = references.length;
    }
    return { xy: this.xy.view(), arcStart: this.arcStart.view(), pathStart, references: references.view() };
  }
}
