import { LINE, POLYGON } from '../../source/source.ts';
import { LayerBuilder } from '../layers/layer-builder.ts';
import { type Box, boxOf, type Path, pathsOf, twiceAreaOf, withOuterRingsPositive } from '../layers/paths.ts';
import type { LayerFeature, TileLayer } from '../layers/tile-layer.ts';
import { clipPaths, isAlongSides } from './clip-paths.ts';
import { RingCloser } from './ring-closer.ts';

/** Of a tile's side: 8 pixels, as in a build. */
const BUFFER_SHARE = 1 / 64;

/** Some of the deeper tiles, counted from the north-west of the tile that they are cut from. */
export interface Square {
  x: number;
  y: number;
  width: number;
}

/** What a feature has in a square and its buffer, in the deeper zoom's steps. */
interface Shape {
  feature: LayerFeature;
  paths: Path[];
  box: Box;
  /** Whether it is a polygon that covers all that. */
  isFill: boolean;
}

/** What some layers have in a square. */
export type Cutting = { layer: TileLayer; shapes: Shape[] }[];

/**
 * Cuts a tile into those of a deeper zoom. Each vertex is multiplied by a power of two, so it stays just where it was.
 * Only the points where a path meets the edge of a buffer are rounded, once. A caller goes down the quadtree, so that
 * the work grows with what is drawn, and not with the number of tiles.
 */
export class Overzoomer {
  /** By extent. */
  private readonly closers = new Map<number, RingCloser>();

  /** `width` is the number of deeper tiles along the tile's side. */
  open(layers: TileLayer[], width: number): Cutting {
    const shapeOf = (feature: LayerFeature): Shape => {
      const scaled = pathsOf(feature, width);
      const paths = feature.type === POLYGON ? withOuterRingsPositive(scaled) : scaled;
      return { feature, paths, box: boxOf(paths), isFill: false };
    };
    return layers.map((layer) => ({ layer, shapes: layer.features.map(shapeOf) }));
  }

  /** Narrows a cutting to a square within its own. It is empty if nothing is drawn there. */
  cut(cutting: Cutting, square: Square): Cutting {
    const narrowed: Cutting = [];
    for (const { layer, shapes } of cutting) {
      const frame = frameOf(square, layer.extent);
      const kept: Shape[] = [];
      for (const shape of shapes) {
        const part = clipShape(shape, frame);
        if (part) kept.push(part);
      }
      if (kept.length > 0) narrowed.push({ layer, shapes: kept });
    }
    return narrowed;
  }

  /** Whether all tiles of the square are alike. */
  isEven(cutting: Cutting): boolean {
    return cutting.every(({ shapes }) => shapes.every(({ isFill }) => isFill));
  }

  /** The layers of the one tile that a cutting has been narrowed to. */
  draw(cutting: Cutting, tile: Square): TileLayer[] {
    const layers = cutting.map(({ layer, shapes }) => {
      const builder = new LayerBuilder();
      const copyTags = builder.tagCopier(layer);
      for (const shape of shapes) {
        const { id, type, tags } = shape.feature;
        const paths = this.pathsInTile(shape, tile, layer.extent);
        if (paths.length > 0) builder.addPaths(id, type, paths, copyTags(tags));
      }
      return builder.finish(layer);
    });
    return layers.filter(({ features }) => features.length > 0);
  }

  private pathsInTile({ feature: { type }, paths, box }: Shape, tile: Square, extent: number): Path[] {
    const rounded = paths.map((path) => roundedFrom(path, tile.x * extent, tile.y * extent));
    if (type !== POLYGON) return type === LINE ? rounded.filter((line) => line.length >= 4) : rounded;
    if (frameOf(tile, extent).every((side, n) => side !== box[n])) return rounded;
    const buffer = bufferOf(extent);
    const closer = this.closers.get(extent) ?? new RingCloser(-buffer, extent + buffer);
    this.closers.set(extent, closer);
    return closer.close(rounded);
  }
}

function bufferOf(extent: number): number {
  return Math.ceil(extent * BUFFER_SHARE);
}

function frameOf({ x, y, width }: Square, extent: number): Box {
  const buffer = bufferOf(extent);
  return [x * extent - buffer, y * extent - buffer, (x + width) * extent + buffer, (y + width) * extent + buffer];
}

function clipShape(shape: Shape, frame: Box): Shape | undefined {
  const { feature, box } = shape;
  if (box[0] > frame[2] || box[1] > frame[3] || box[2] < frame[0] || box[3] < frame[1]) return undefined;
  if (box[0] > frame[0] && box[1] > frame[1] && box[2] < frame[2] && box[3] < frame[3]) return shape;
  const paths = clipPaths(feature.type, shape.paths, frame);
  if (feature.type !== POLYGON || !paths.every((ring) => isAlongSides(ring, frame))) {
    return paths.length > 0 ? { feature, paths, box: boxOf(paths), isFill: false } : undefined;
  }
  // The rings go round the whole frame, once or not at all.
  const [minX, minY, maxX, maxY] = frame;
  const area = paths.reduce((sum, ring) => sum + twiceAreaOf(ring), 0) / 2;
  if (area < ((maxX - minX) * (maxY - minY)) / 2) return undefined;
  return { feature, paths: [[minX, minY, maxX, minY, maxX, maxY, minX, maxY]], box: frame, isFill: true };
}

/** MVT allows no step of no length. */
function roundedFrom(path: Path, originX: number, originY: number): Path {
  const rounded: Path = [];
  for (let i = 0; i < path.length; i += 2) {
    const x = Math.round(path[i]) - originX;
    const y = Math.round(path[i + 1]) - originY;
    if (x !== rounded[rounded.length - 2] || y !== rounded[rounded.length - 1]) rounded.push(x, y);
  }
  return rounded;
}
