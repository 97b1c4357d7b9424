import type { Feature, Geometry, Position } from 'geojson';
import { FloatList, IntList } from '../base/lists.ts';
import type { LongEdges } from '../base/options.ts';
import { ALL_ZOOMS, MAX_ZOOM } from '../base/zoom-set.ts';
import { AttributesBuilder, isTileId, type Layer, noteZooms } from './attributes.ts';
import { FlatGeometry } from './geojson/flat-geometry.ts';
import type { Crs } from './geojson/transform.ts';
import { latitudeToY, longitudeToX, projectAll, WORLD, xToLongitude, yToLatitude } from './mercator.ts';
import {
  type GeometryType,
  LINE,
  type Notices,
  noNotices,
  POINT,
  POLYGON,
  type Source,
  type SourceSize,
} from './source.ts';
import { circlesPole, closeOverPole, meanY, type Path, type UnwrapOptions, unwrap } from './unwrap.ts';
import { type Box, boxOf, marginOf, trimToMargin, withSeamVertices, worldCopies } from './world-copies.ts';

/** Mercator shows a little more. */
const ORDINARY_LATITUDE = 85;

const LONG_LIST = 2 ** 20;
const LEAST_TELLING_SHARE = 1 / 16;

interface Parts {
  points: Position[];
  lines: Position[][];
  polygons: Position[][][];
}

/** Projects checked GeoJSON features, one at a time, into a Source. */
export class SourceBuilder {
  /** A reader adds those that it has converted positions from. */
  readonly systems: Crs[] = [];
  private readonly margin: number;
  private readonly layers: Layer[] = [];
  private out = emptyLists(new FloatList());
  private readonly box: Box = [WORLD, WORLD, 0, 0];
  private readonly longEdges: LongEdges | undefined;
  private wentBeyondMercator = false;

  constructor(options: { buffer: number; extent: number; longEdges?: LongEdges }) {
    this.margin = marginOf(options);
    this.longEdges = options.longEdges;
  }

  /** The number of the layer with this name, which is added if it is new. */
  layer(name: string): number {
    const known = this.layers.findIndex((layer) => layer.name === name);
    return known >= 0
      ? known
      : this.layers.push({ name, fields: Object.create(null), minZoom: MAX_ZOOM, maxZoom: 0 }) - 1;
  }

  add(layer: number, feature: Feature<Geometry | null>, zooms = ALL_ZOOMS): void {
    const { out } = this;
    const { geometry } = feature;
    const countBefore = out.featureType.length;
    const properties = isTileId(feature.id ?? 0) ? feature.properties : this.withIdAsProperty(feature);
    const cause =
      geometry instanceof FlatGeometry && this.isOrdinary(geometry) ? this.addFlat(geometry) : this.addParts(geometry);
    if (out.featureType.length === countBefore) this.count(cause);
    for (let added = countBefore; added < out.featureType.length; added++) {
      out.featureLayer.push(layer);
      out.featureZooms.push(zooms);
      noteZooms(this.layers[layer], zooms);
      out.attributes.add(feature.id, properties, this.layers[layer]);
    }
  }

  /** How much has been added since the last `finish`. */
  get size(): SourceSize {
    const { xy, featureType, attributes } = this.out;
    return { vertices: xy.length / 2, features: featureType.length, attributeBytes: attributes.bytes };
  }

  count(notice: keyof Notices): void {
    this.out.notices[notice]++;
  }

  /** Told what share of the input is in, it makes room for the rest, which saves copying the vertices as they grow. */
  expectRest(shareRead: number, mostVertices = Infinity): void {
    const { xy } = this.out;
    const expected = Math.min(xy.length / Math.max(shareRead, LEAST_TELLING_SHARE), 2 * mostVertices);
    if (2 * xy.length > xy.data.length && expected > xy.data.length) xy.reserve(Math.ceil(expected));
  }

  /** The features added since the last call. Layers keep their numbers. */
  finish(): Source {
    const { out } = this;
    // A list that has grown once need not grow again: a short one is copied and kept, and a long one has an heir.
    const isShort = out.xy.length < LONG_LIST;
    const xy = isShort ? out.xy.view().slice() : out.xy.view();
    this.out = emptyLists(isShort ? out.xy : new FloatList(out.xy.data.length));
    this.out.xy.length = 0;
    const [minX, minY, maxX, maxY] = this.box.map((value) => Math.max(0, Math.min(WORLD, value)));
    const degrees = (value: number): number => Math.round(value * 1e7) / 1e7;
    return {
      layers: this.layers.map((layer) => ({ ...layer, fields: { ...layer.fields } })),
      attributes: out.attributes.finish(),
      featureLayer: out.featureLayer.view(),
      featureType: out.featureType.view(),
      featureZooms: out.featureZooms.view(),
      featureStart: out.featureStart.view(),
      pathStart: out.pathStart.view(),
      pathPart: out.pathPart.view(),
      xy,
      bounds: [
        degrees(xToLongitude(minX)),
        degrees(yToLatitude(maxY)),
        degrees(xToLongitude(maxX)),
        degrees(yToLatitude(minY)),
      ],
      notices: out.notices,
      systems: [...this.systems],
    };
  }

  private withIdAsProperty({ id, properties }: Feature<Geometry | null>): Feature['properties'] {
    const isFree = (properties?.id ?? id) === id;
    this.count(isFree ? 'idAsProperty' : 'idLeftOut');
    return isFree ? { ...properties, id } : properties;
  }

  /** Adds a feature for each type of geometry that has something to draw. Returns the cause if none has. */
  private addParts(geometry: Geometry | null): keyof Notices {
    const { points, lines, polygons } = collectParts(geometry, { points: [], lines: [], polygons: [] });
    this.wentBeyondMercator = false;
    let doubts = 0;
    const reading = { longEdges: this.longEdges, onDoubt: () => doubts++ };
    for (let n = 0; n < polygons.length; n++) this.addPolygon(polygons[n], n, reading);
    this.endFeature(POLYGON);
    for (const line of lines) this.addPath(unwrap(line, false, reading), LINE, 0);
    this.endFeature(LINE);
    if (doubts > 0) this.count('takenShortWay');
    if (points.length > 0) this.addPoints(points);
    this.endFeature(POINT);
    if (this.wentBeyondMercator) return 'beyondMercator';
    return lines.length + polygons.length > 0 ? 'withoutSize' : 'withoutGeometry';
  }

  /** Whether these are lines or polygons that have nothing to do with the antimeridian or the poles. */
  private isOrdinary({ type, box }: FlatGeometry): boolean {
    if (type === 'MultiPoint' || box[1] < -ORDINARY_LATITUDE || box[3] > ORDINARY_LATITUDE) return false;
    return box[2] - box[0] <= 180 && longitudeToX(box[0]) > this.margin && longitudeToX(box[2]) < WORLD - this.margin;
  }

  /** As `addParts`, for a geometry that is ordinary. */
  private addFlat({ type, xy: { data: degrees }, pathStart, pathGroup }: FlatGeometry): keyof Notices {
    const { xy } = this.out;
    const isPolygon = type === 'Polygon' || type === 'MultiPolygon';
    for (let path = 0; path < pathGroup.length; path++) {
      const from = pathStart.data[path];
      const to = pathStart.data[path + 1];
      const start = xy.length;
      xy.reserve(to - from);
      projectAll(degrees, from, to, xy.data, start);
      const box = boxOf(xy.data, start, start + to - from);
      if (box[0] === box[2] && box[1] === box[3]) continue;
      this.widenBounds(box);
      xy.length += to - from;
      const isOpen = degrees[from] !== degrees[to - 2] || degrees[from + 1] !== degrees[to - 1];
      if (isPolygon && isOpen) xy.pushPair(xy.data[start], xy.data[start + 1]);
      const isHole = path > 0 && pathGroup.data[path - 1] === pathGroup.data[path];
      this.endPath(isPolygon ? 2 * pathGroup.data[path] + (isHole ? 1 : 0) : 0);
    }
    this.endFeature(isPolygon ? POLYGON : LINE);
    return 'withoutSize';
  }

  /** Makes a feature of the paths since the last one, if there are any. */
  private endFeature(type: GeometryType): void {
    const { pathPart, featureStart, featureType } = this.out;
    if (pathPart.length === featureStart.data[featureType.length]) return;
    featureType.push(type);
    featureStart.push(pathPart.length);
  }

  private addPolygon(positions: Position[][], polygon: number, reading: UnwrapOptions): void {
    const rings = positions.map((ring) => unwrap(ring, true, reading));
    // Of two rings round one pole, the wider is the shell. Data made for a globe may list the other first.
    const fromEquator = (ring: Path): number => meanY(ring) - WORLD / 2;
    const polar = rings.findIndex((ring, i) => i > 0 && circlesPole(ring));
    if (polar > 0 && circlesPole(rings[0]) && Math.abs(fromEquator(rings[polar])) < Math.abs(fromEquator(rings[0]))) {
      [rings[0], rings[polar]] = [rings[polar], rings[0]];
    }
    // A band between two such rings closes both over the same pole, so that one can be taken from the other.
    const poleRing = polar > 0 ? rings[polar] : rings[0];
    rings.forEach((ring, i) => {
      const part = 2 * polygon + (i === 0 ? 0 : 1);
      if (!circlesPole(ring)) this.addPath(ring, POLYGON, part);
      else {
        const closed = withSeamVertices(closeOverPole(ring, fromEquator(poleRing) > 0 ? 3 * WORLD : -2 * WORLD));
        this.addPath(trimToMargin(closed, true, this.margin)[0] ?? [], POLYGON, part, false);
      }
    });
  }

  private addPath(path: Path, type: GeometryType, part: number, needsCopies = true): void {
    const box = boxOf(path);
    const [minX, minY, maxX, maxY] = box;
    if (minX === maxX && minY === maxY) return;
    if (maxY < 0 || minY > WORLD) {
      this.wentBeyondMercator = true;
      return;
    }
    this.widenBounds(box);
    const isClearOfEdges = minX > this.margin && maxX < WORLD - this.margin && minY >= 0 && maxY <= WORLD;
    if (isClearOfEdges || !needsCopies) {
      this.storePath(path, part);
      return;
    }
    for (const copy of worldCopies(withSeamVertices(path), box, this.margin)) {
      for (const piece of trimToMargin(copy, type === POLYGON, this.margin)) this.storePath(piece, part);
    }
  }

  private addPoints(positions: Position[]): void {
    let wasMoved = false;
    for (const position of positions) {
      const x = longitudeToX(position[0]);
      const trueY = latitudeToY(position[1]);
      const y = Math.max(0, Math.min(WORLD, trueY));
      wasMoved ||= y !== trueY;
      const box: Box = [x, y, x, y];
      this.widenBounds(box);
      if (x + this.margin < WORLD && x > this.margin) this.out.xy.pushPair(x, y);
      else for (const [copyX] of worldCopies([x, y], box, this.margin)) this.out.xy.pushPair(copyX, y);
    }
    if (wasMoved) this.count('movedToEdge');
    this.endPath(0);
  }

  private storePath(path: Path, part: number): void {
    this.out.xy.append(path);
    this.endPath(part);
  }

  private endPath(part: number): void {
    this.out.pathStart.push(this.out.xy.length / 2);
    this.out.pathPart.push(part);
  }

  private widenBounds({ 0: minX, 1: minY, 2: maxX, 3: maxY }: Box): void {
    const shift = minX < 0 || maxX > WORLD ? Math.floor(minX / WORLD) * WORLD : 0;
    const wraps = maxX - shift > WORLD;
    const { box } = this;
    box[0] = Math.min(box[0], wraps ? 0 : minX - shift);
    box[1] = Math.min(box[1], minY);
    box[2] = Math.max(box[2], maxX - shift);
    box[3] = Math.max(box[3], maxY);
  }
}

function emptyLists(xy: FloatList) {
  const lists = {
    attributes: new AttributesBuilder(),
    featureLayer: new IntList(),
    featureType: new IntList(),
    featureZooms: new IntList(),
    featureStart: new IntList(),
    pathStart: new IntList(),
    pathPart: new IntList(),
    xy,
    notices: noNotices(),
  };
  lists.featureStart.push(0);
  lists.pathStart.push(0);
  return lists;
}

/** Sorts a geometry's parts by type, leaving out the empty ones. */
function collectParts(geometry: Geometry | null, parts: Parts): Parts {
  if (!geometry) return parts;
  if (geometry.type === 'GeometryCollection') {
    for (const member of geometry.geometries) collectParts(member, parts);
    return parts;
  }
  const addPolygon = (rings: Position[][]): void => {
    const filled = rings.filter((ring) => ring.length > 0);
    if (filled.length > 0) parts.polygons.push(filled);
  };
  const { type, coordinates } = geometry;
  if (coordinates.length === 0) return parts;
  if (type === 'Point') parts.points.push(coordinates);
  else if (type === 'MultiPoint') for (const point of coordinates) parts.points.push(point);
  else if (type === 'LineString') parts.lines.push(coordinates);
  else if (type === 'MultiLineString') for (const line of coordinates) line.length > 0 && parts.lines.push(line);
  else if (type === 'Polygon') addPolygon(coordinates);
  else coordinates.forEach(addPolygon);
  return parts;
}
