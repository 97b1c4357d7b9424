import { type GeoJSONFeature, type Map as MapLibreMap, MercatorCoordinate } from 'maplibre-gl';
import { byId } from './dom.ts';
import { type Hit, idOfFeature } from './features.ts';
import { connectedPieces, type Piece, type Point, strokesOf } from './pieces.ts';

/** In Mercator units, of which the world has one. A stroke of one point is a ring round it. */
interface Shape {
  strokes: Point[][];
  ringPixels: number;
}

const SVG = 'http://www.w3.org/2000/svg';
const RING_GAP_PIXELS = 2.5;

/** An outline round one feature. It lies over the map, which so need not be drawn again. */
export class Highlight {
  private readonly map: MapLibreMap;
  private readonly paths = ['casing', 'core'].map((name) => {
    const path = document.createElementNS(SVG, 'path');
    path.setAttribute('class', name);
    return byId('highlight').appendChild(path);
  });
  private shape?: Shape;

  constructor(map: MapLibreMap) {
    this.map = map;
    map.on('move', () => this.shape && this.draw());
  }

  show(hit?: Hit): void {
    this.shape = hit && shapeOf(this.map, hit);
    this.draw();
  }

  private draw(): void {
    const { map, shape } = this;
    const view = map.getBounds();
    const [first, last] = [view.getWest(), view.getEast()].map((longitude) => Math.floor((longitude + 180) / 360));
    let data = '';
    for (let world = first; shape && world <= last; world++) {
      for (const stroke of shape.strokes) {
        const pixels = stroke.map(([x, y]) => map.project(new MercatorCoordinate(x + world, y).toLngLat()));
        const r = shape.ringPixels;
        data += `M${pixels.map(({ x, y }) => `${x.toFixed(1)} ${y.toFixed(1)}`).join('L')}`;
        if (stroke.length === 1) data += `m${-r} 0a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0`;
      }
    }
    for (const path of this.paths) path.setAttribute('d', data);
  }
}

function shapeOf(map: MapLibreMap, { feature }: Hit): Shape {
  const columns = 2 ** feature._z;
  const ringPixels = (Number(Object(feature.layer.paint)['circle-radius']) || 4) + RING_GAP_PIXELS;
  const first = pieceOf(feature);
  const inWorld = (strokes: Point[][]) =>
    strokes.map((path) => path.map(([x, y]): Point => [x / columns, y / columns]));
  if (feature.geometry.type.endsWith('Point')) return { strokes: inWorld(first.paths), ringPixels };

  const hasId = idOfFeature(feature) !== undefined;
  const leavesTile = first.paths
    .flat()
    .some(([x, y]) => Math.max(Math.abs(x - first.x - 0.5), Math.abs(y - first.y - 0.5)) > 0.4999);
  const { source, sourceLayer } = feature;
  const alike = (hasId || leavesTile ? map.querySourceFeatures(source, { sourceLayer }) : [])
    .filter((other) => other._z === feature._z && areAlike(feature, other))
    .map(pieceOf);
  const pieces = hasId && alike.length > 0 ? alike : connectedPieces(first, alike, columns);
  return { strokes: inWorld(pieces.flatMap(strokesOf)), ringPixels };
}

function areAlike(a: GeoJSONFeature, b: GeoJSONFeature): boolean {
  if (idOfFeature(a) !== idOfFeature(b)) return false;
  const isIn = (one: GeoJSONFeature, other: GeoJSONFeature): boolean =>
    Object.keys(one.properties).every((key) => `${one.properties[key] ?? ''}` === `${other.properties[key] ?? ''}`);
  return isIn(a, b) && isIn(b, a);
}

function pieceOf({ geometry, _x: x, _y: y, _z: zoom }: GeoJSONFeature): Piece {
  const { type, coordinates } = geometry as { type: string; coordinates: unknown };
  const depth = (type.startsWith('Multi') ? 1 : 0) + (type.endsWith('Polygon') ? 1 : 0);
  const parts = [coordinates].flat(depth);
  const paths = (type.endsWith('Point') ? parts.map((position) => [position]) : parts) as Point[][];
  const inTiles = (position: Point): Point => {
    const place = MercatorCoordinate.fromLngLat(position);
    return [place.x * 2 ** zoom, place.y * 2 ** zoom];
  };
  return { x, y, isPolygon: type.endsWith('Polygon'), paths: paths.map((path) => path.map(inTiles)) };
}
