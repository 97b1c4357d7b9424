import type { VectorTileFeature } from '@mapbox/vector-tile';
import type { Value } from '../../../source/attributes.ts';
import { WORLD } from '../../../source/mercator.ts';
import { POINT, POLYGON } from '../../../source/source.ts';
import { append, lazy, remember } from '../measure/collections.ts';
import { EdgeIndex } from '../measure/edge-index.ts';
import { Edges, type Range } from '../measure/edges.ts';
import { type Box, clip, depthIn, type Point, runsAlongSide, type Segment } from '../measure/segment.ts';
import { Twins } from '../measure/twins.ts';
import type { Subject, Subjects } from '../source/subjects.ts';
import { type EncodedTile, forEachFeature } from './survey.ts';

export interface DrawnFeature {
  layer: string;
  id: number | undefined;
  properties: Record<string, Value>;
  type: number;
  /** What it draws, if the source has it. */
  subject: Subject | undefined;
  range: Range;
  /** As decoded: x0, y0, x1, y1, … on the tile's grid. */
  paths: number[][];
}

/** A decoded tile. Its edges are owned by their feature's place in `features`. */
export class DrawnTile {
  readonly x: number;
  readonly y: number;
  /** The tile without its buffer, on the lattice. */
  readonly box: Box;
  readonly features: DrawnFeature[] = [];
  readonly bySubject = new Map<Subject, DrawnFeature[]>();
  /** The edges in whole grid steps, for exact tests. */
  readonly grid = new Edges();
  /** The same edges on the lattice, for measuring against the source. */
  readonly edges = new Edges();
  private readonly extent: number;
  private readonly indexes = new Map<Subject, EdgeIndex>();

  /** `extent` is a multiple of every layer's own. */
  constructor(zoom: number, tile: EncodedTile, extent: number, subjects: Subjects) {
    const size = WORLD / 2 ** zoom;
    this.x = tile.x;
    this.y = tile.y;
    this.box = [tile.x * size, tile.y * size, (tile.x + 1) * size, (tile.y + 1) * size];
    this.extent = extent;
    forEachFeature(zoom, tile, (feature, { name }) => {
      if (subjects.skippedLayers.has(name) || subjects.isCluster(name, feature)) return;
      this.add(feature, name, subjects.ofDrawn(name, feature));
    });
  }

  /** Among the lines and polygons that have to fit each other. */
  readonly twins = lazy(() => {
    const fitting = this.features.filter(({ type, subject }) => type !== POINT && subject?.isIndependent === false);
    return new Twins(
      this.grid,
      fitting.map(({ range }) => range),
    );
  });

  /** The edges that lead those twins, on the grid. */
  readonly leaderIndex = lazy(() => new EdgeIndex(this.grid, this.twins().leaderRanges()));

  /** Whether any line or polygon goes on past the tile's sides. If none does, they may have been cut there. */
  readonly isBuffered = lazy(() =>
    this.features.some(({ type, range }) => {
      const [minX, minY, maxX, maxY] = this.grid.boxOf(range);
      return type !== POINT && (Math.min(minX, minY) < 0 || Math.max(maxX, maxY) > this.extent);
    }),
  );

  featureOf(edge: number): DrawnFeature {
    return this.features[this.grid.ownerOf(edge)];
  }

  /** What is drawn of a subject, on the lattice. */
  indexOf(subject: Subject): EdgeIndex {
    return remember(this.indexes, subject, () => {
      const ranges = (this.bySubject.get(subject) ?? []).map(({ range }) => range);
      return new EdgeIndex(this.edges, ranges);
    });
  }

  /** Whether an edge may be no border, but where a polygon was cut off at the tile's side. */
  mayBeCut(edge: number): boolean {
    return this.featureOf(edge).type === POLYGON && this.isOnRim(edge);
  }

  /** Whether an edge runs along the tile's side, with nothing drawn beyond it. */
  isOnRim(edge: number): boolean {
    return runsAlongSide(this.edges.at(edge), this.box) && !this.isBuffered();
  }

  /** What a map shows of an edge, or of a part of it: nothing in the buffer, and no cut. */
  shown(edge: number, part: Segment = this.edges.at(edge)): Segment | undefined {
    return this.mayBeCut(edge) ? undefined : clip(part, this.box);
  }

  holds([x, y]: Point): boolean {
    return depthIn(this.box, x, y) >= 0;
  }

  toLattice([x, y]: Point): Point {
    return [this.place(x, 0), this.place(y, 1)];
  }

  private place(gridSteps: number, axis: number): number {
    return this.box[axis] + (gridSteps / this.extent) * (this.box[2] - this.box[0]);
  }

  private add(decoded: VectorTileFeature, layer: string, subject: Subject | undefined): void {
    const { id, properties, type } = decoded;
    const paths = pathsOf(decoded, this.extent / decoded.extent);
    const from = this.grid.count;
    for (const path of paths) {
      const isOpenRing = type === POLYGON && (path[0] !== path.at(-2) || path[1] !== path.at(-1));
      const whole = isOpenRing ? [...path, path[0], path[1]] : path;
      this.grid.addPath(whole, this.features.length);
      this.edges.addPath(
        whole.map((gridSteps, i) => this.place(gridSteps, i % 2)),
        this.features.length,
      );
    }
    const feature: DrawnFeature = { layer, id, properties, type, subject, range: [from, this.grid.count], paths };
    this.features.push(feature);
    if (subject && paths.length > 0) append(this.bySubject, subject, feature);
  }
}

function pathsOf(feature: VectorTileFeature, scale: number): number[][] {
  return feature.loadGeometry().map((points) => {
    const path: number[] = [];
    for (const { x, y } of points) path.push(x * scale, y * scale);
    return path;
  });
}
