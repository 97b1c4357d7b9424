import type { Feature, Geometry } from 'geojson';
import { checkOptions } from '../../src/core/base/options.ts';
import { POLYGON } from '../../src/core/source/source.ts';
import { sourceOf } from '../../src/core/source/source-of-geojson.ts';
import { EdgeIndex } from '../../src/core/tools/verify/measure/edge-index.ts';
import { nearestPointOn, type Point, squareAround } from '../../src/core/tools/verify/measure/segment.ts';
import { Outline } from '../../src/core/tools/verify/source/outline.ts';
import { Subjects } from '../../src/core/tools/verify/source/subjects.ts';
import { withTJunctions } from '../../src/core/topology/noding/joined-source.ts';
import { LAYER } from '../model.ts';

/** The source, as `dovetile verify` sees it. A feature's id is its place in the input. */
export class Truth {
  readonly outline: Outline;
  readonly subjects: Subjects;
  private readonly index: EdgeIndex;

  constructor(geometries: (Geometry | null)[]) {
    const features = geometries.map(
      (geometry, id): Feature<Geometry | null> => ({ type: 'Feature', id, properties: null, geometry }),
    );
    const source = sourceOf({ type: 'FeatureCollection', features }, checkOptions());
    this.outline = new Outline(withTJunctions(source));
    const ids = new Set(source.attributes.ids);
    const survey = { layers: new Set([LAYER]), properties: new Set<string>(), ids, extents: new Set<number>() };
    this.subjects = new Subjects(this.outline, survey, undefined);
    this.index = new EdgeIndex(this.outline.edges);
  }

  edgesNear(point: Point, reach: number): number[] {
    return this.index.search(squareAround(point, reach));
  }

  /** The nearest point of any outline, line or point, if one is within reach. */
  nearestTo(point: Point, reach: number): Point | undefined {
    const nearest = this.index.nearest(point, reach);
    return nearest && nearestPointOn(this.outline.edges.at(nearest.edge), ...point);
  }

  idOf(edge: number): number {
    return this.outline.source.attributes.ids[this.outline.edges.ownerOf(edge)];
  }

  /** The same edge in the polygon on its other side. A coast has none, and nor has a line. */
  across(edge: number): number | undefined {
    const { outline } = this;
    if (outline.typeOf(edge) !== POLYGON) return undefined;
    return outline.twins
      .of(edge)
      .find((twin) => outline.twins.sense(edge, twin) < 0 && outline.typeOf(twin) === POLYGON);
  }

  isCoast(edge: number): boolean {
    return this.outline.typeOf(edge) === POLYGON && this.across(edge) === undefined;
  }
}
