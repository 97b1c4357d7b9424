import type { Feature, Geometry, Position } from 'geojson';
import { FloatList, IntList } from '../geometry/lists.ts';
import { MAX_ZOOM } from '../options.ts';
import { AttributesBuilder, isTileId, type Layer } from './attributes.ts';
import { latitudeToY, longitudeToX, WORLD, xToLongitude, yToLatitude } from './mercator.ts';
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
import { circlesPole, closeOverPole, meanY, type Path, unwrap } from './unwrap.ts';
import { type Box, boxOf, marginOf, trimToMargin, withSeamVertices, worldCopies } from './world-copies.ts';

export interface ZoomRange {
  minZoom?: number;
  maxZoom?: number;
}

interface Parts {
  points: Position[];
  lines: Position[][];
  polygons: Position[][][];
}

/** Projects checked GeoJSON features, one at a time, into a Source. */
export class SourceBuilder {
  private readonly margin: number;
  private readonly layers: Layer[] = [];
  private out = emptyLists();
  private readonly box: Box = [WORLD, WORLD, 0, 0];
  private wentBeyondMercator = false;

  constructor(grid: { buffer: number; extent: number }) {
    this.margin = marginOf(grid);
  }

  /** The number of the layer with this name, which is added if it is new. */
  layer(name: string): number {
    const known = this.layers.findIndex((layer) => layer.name === name);
    return known >= 0
      ? known
      : this.layers.push({ name, fields: Object.create(null), minZoom: MAX_ZOOM, maxZoom: 0 }) - 1;
  }

  add(layer: number, feature: Feature<Geometry | null>, { minZoom = 0, maxZoom = MAX_ZOOM }: ZoomRange = {}): void {
    const { points, lines, polygons } = collectParts(feature.geometry, { points: [], lines: [], polygons: [] });
    const countBefore = this.out.featureType.length;
    const properties = isTileId(feature.id ?? 0) ? feature.properties : this.withIdAsProperty(feature);
    const endFeature = (type: GeometryType): void => {
      if (this.out.pathPart.length === this.out.featureStart.data[this.out.featureType.length]) return;
      this.out.featureLayer.push(layer);
      this.out.featureType.push(type);
      this.out.featureZooms.pushPair(minZoom, maxZoom);
      this.layers[layer].minZoom = Math.min(this.layers[layer].minZoom, minZoom);
      this.layers[layer].maxZoom = Math.max(this.layers[layer].maxZoom, maxZoom);
      this.out.featureStart.push(this.out.pathPart.length);
      this.out.attributes.add(feature.id, properties, this.layers[layer]);
    };

    this.wentBeyondMercator = false;
    for (let n = 0; n < polygons.length; n++) this.addPolygon(polygons[n], n);
    endFeature(POLYGON);
    for (const line of lines) this.addPath(unwrap(line, false), LINE, 0);
    endFeature(LINE);
    if (points.length > 0) this.addPoints(points);
    endFeature(POINT);

    if (this.out.featureType.length > countBefore) return;
    if (this.wentBeyondMercator) this.count('beyondMercator');
    else if (lines.length + polygons.length > 0) this.count('withoutSize');
    else this.count('withoutGeometry');
  }

  /** How much has been added since the last `finish`. */
  get size(): SourceSize {
    const { xy, featureType, attributes } = this.out;
    return { vertices: xy.length / 2, features: featureType.length, attributeBytes: attributes.bytes };
  }

  count(notice: keyof Notices): void {
    this.out.notices[notice]++;
  }

  /** The features added since the last call. Layers keep their numbers. */
  finish(): Source {
    const { out } = this;
    this.out = emptyLists();
    const [minX, minY, maxX, maxY] = this.box.map((value) => Math.max(0, Math.min(WORLD, value)));
    const degrees = (value: number): number => Math.round(value * 1e7) / 1e7;
    return {
      layers: this.layers.map((layer) => ({ ...layer, fields: { ...layer.fields } })),
      attributes: out.attributes.finish(),
      featureLayer: out.featureLayer.view(),
      featureType: out.featureType.view(),
      featureZooms: Uint8Array.from(out.featureZooms.view()),
      featureStart: out.featureStart.view(),
      pathStart: out.pathStart.view(),
      pathPart: out.pathPart.view(),
      xy: out.xy.view(),
      bounds: [
        degrees(xToLongitude(minX)),
        degrees(yToLatitude(maxY)),
        degrees(xToLongitude(maxX)),
        degrees(yToLatitude(minY)),
      ],
      notices: out.notices,
    };
  }

  private withIdAsProperty({ id, properties }: Feature<Geometry | null>): Feature['properties'] {
    const isFree = (properties?.id ?? id) === id;
    this.count(isFree ? 'idAsProperty' : 'idLeftOut');
    return isFree ? { ...properties, id } : properties;
  }

  private addPolygon(positions: Position[][], polygon: number): void {
    const rings = positions.map((ring) => unwrap(ring, true));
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
    for (const [longitude, latitude] of positions) {
      const x = longitudeToX(longitude);
      const trueY = latitudeToY(latitude);
      const y = Math.max(0, Math.min(WORLD, trueY));
      wasMoved ||= y !== trueY;
      const box: Box = [x, y, x, y];
      this.widenBounds(box);
      for (const [copyX] of worldCopies([x, y], box, this.margin)) this.out.xy.pushPair(copyX, y);
    }
    if (wasMoved) this.count('movedToEdge');
    this.storePath([], 0);
  }

  private storePath(path: Path, part: number): void {
    this.out.xy.append(path);
    this.out.pathStart.push(this.out.xy.length / 2);
    this.out.pathPart.push(part);
  }

  private widenBounds([minX, minY, maxX, maxY]: Box): void {
    const shift = minX < 0 || maxX > WORLD ? Math.floor(minX / WORLD) * WORLD : 0;
    const wraps = maxX - shift > WORLD;
    const { box } = this;
    box[0] = Math.min(box[0], wraps ? 0 : minX - shift);
    box[1] = Math.min(box[1], minY);
    box[2] = Math.max(box[2], maxX - shift);
    box[3] = Math.max(box[3], maxY);
  }
}

function emptyLists() {
  const lists = {
    attributes: new AttributesBuilder(),
    featureLayer: new IntList(),
    featureType: new IntList(),
    featureZooms: new IntList(),
    featureStart: new IntList(),
    pathStart: new IntList(),
    pathPart: new IntList(),
    xy: new FloatList(),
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
