import type { Position } from 'geojson';
import { blockBoxesOf } from '../../base/block-boxes.ts';
import { cellOf } from '../../base/cells.ts';
import { HotCells } from '../../base/hot-cells.ts';
import { PairTable } from '../../base/pair-table.ts';
import { PointGrid } from '../../base/point-grid.ts';
import { type Simplified, simplifyArcs } from '../../simplify/simplify-arcs.ts';
import type { CheckedFeature } from '../../source/geojson/check-feature.ts';
import { arcCount } from '../../topology/arcs/arcs.ts';
import { LocalMetric } from './local-metric.ts';
import { type Network, networkOf } from './network.ts';
import type { SimplifySettings } from './options.ts';
import { mapPaths, type Path, pathOf } from './paths.ts';
import { Places, UNITS_PER_DEGREE, wrapped } from './places.ts';
import { Redrawer } from './redraw.ts';
import { refineUntilSound } from './sound-segments.ts';
import { withTouches } from './touches.ts';

export interface SimplifiedFeatures {
  features: CheckedFeature[];
  /** The positions of all lines and rings. */
  verticesBefore: number;
  verticesAfter: number;
  /** The farthest that a border lies from its source, in the unit of the scale. */
  worstError: number;
}

/** Simplifies the features together, each shared border once. The result shares properties and positions with them. */
export function simplifyFeatures(given: CheckedFeature[], settings: SimplifySettings): SimplifiedFeatures {
  const places = new Places();
  const { paths: plainPaths, pointCells } = takeApart(given, places, settings);
  const paths = withTouches(plainPaths, places, settings.longEdges);
  const network = networkOf(paths, places);
  const simplified = simplifyNetwork(network, pointCells, settings);
  const worstError = refineUntilSound(network, simplified, settings.tolerance.chord);

  const redrawer = new Redrawer(network, simplified, places.count);
  let [next, verticesBefore, verticesAfter] = [0, 0, 0];
  const path = (source: Position[]): Position[] => {
    const positions = redrawer.redraw(paths[next++]) ?? source;
    verticesBefore += source.length;
    verticesAfter += positions.length;
    return positions;
  };
  const features = given.map((feature) => ({
    ...feature,
    geometry: feature.geometry ? mapPaths(feature.geometry, { path }) : null,
  }));
  return { features, verticesBefore, verticesAfter, worstError };
}

function takeApart(
  features: CheckedFeature[],
  places: Places,
  { longEdges }: SimplifySettings,
): { paths: Path[]; pointCells: HotCells } {
  const paths: Path[] = [];
  const points = new PairTable();
  const point = ([longitude, latitude]: Position): void => {
    points.number(cellOf(wrapped(longitude) * UNITS_PER_DEGREE), cellOf(latitude * UNITS_PER_DEGREE));
  };
  features.forEach(({ geometry }, feature) => {
    const path = (positions: Position[], isRing: boolean): Position[] => {
      paths.push(pathOf(positions, isRing, feature, places, longEdges));
      return positions;
    };
    if (geometry) mapPaths(geometry, { path, point });
  });
  return { paths, pointCells: new HotCells(points.view()) };
}

function simplifyNetwork({ arcs }: Network, pointCells: HotCells, settings: SimplifySettings): Simplified {
  const { xy } = arcs;
  // These arcs may cross each other, so they have no planar index.
  const index = {
    vertexCount: xy.length / 2,
    vertices: new PointGrid(xy),
    blockBoxes: blockBoxesOf(xy, arcs.arcStart),
    verdicts: new Int16Array(xy.length / 2),
  };
  const drawnArcs = new Int32Array(arcCount(arcs)).map((_, arc) => arc);
  const task = { arcs, index, drawnArcs, pointCells, stepsPerUnit: 1, tolerance: settings.tolerance };
  return simplifyArcs(task, settings, new LocalMetric(arcs, settings.scale));
}
