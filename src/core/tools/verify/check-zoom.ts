import { tileIdToZxy, zxyToTileId } from 'pmtiles';
import { POINT, POLYGON } from '../../source/source.ts';
import { checkAccurate } from './checks/accurate.ts';
import { CoveredCheck } from './checks/covered.ts';
import { checkFigures } from './checks/figures.ts';
import { LinesMeetCheck } from './checks/lines-meet.ts';
import { checkFeaturesAreThere } from './checks/nothing-vanishes.ts';
import { PointsAreThereCheck, type ShownPoints } from './checks/points-are-there.ts';
import { checkPointsStay } from './checks/points-stay.ts';
import type { Total } from './checks/report.ts';
import type { ZoomScene } from './checks/scene.ts';
import { checkSeamless } from './checks/seamless.ts';
import { SharedCheck } from './checks/shared.ts';
import { checkTotals } from './checks/totals.ts';
import { UntangledCheck } from './checks/untangled.ts';
import { checkValid } from './checks/valid.ts';
import type { DrawnTile } from './drawn/drawn-tile.ts';
import { edgesByTile, tileKey } from './source/edges-by-tile.ts';
import type { Subject } from './source/subjects.ts';

const NO_EDGES = new Int32Array(0);

/** What the checks of a zoom measure, besides its faults. */
interface Measured {
  vertices: number;
  totals: Total[];
  points: ShownPoints;
}

/** Runs every check on one zoom, unless it `isInVain` before it is done. `before` are the points of an earlier zoom. */
export function checkZoom(
  scene: ZoomScene,
  before: ShownPoints | undefined,
  isInVain: () => boolean,
): Measured | undefined {
  const { zoom, drawn } = scene;
  checkFigures(scene);
  if (isInVain()) return undefined;

  const sourceEdges = edgesByTile(scene.outline.edges, zoom);
  const shared = new SharedCheck(scene);
  const untangled = new UntangledCheck(scene);
  const linesMeet = new LinesMeetCheck(scene);
  const covered = new CoveredCheck(scene);
  const pointsAreThere = new PointsAreThereCheck(scene);
  const drawnSubjects = new Set<Subject>();
  let vertices = 0;
  let isPartial = false;
  for (const [, x, y] of inHilbertOrder(zoom, new Set([...drawn.keys(), ...sourceEdges.keys(), ...covered.keys()]))) {
    if (scene.scope?.has(x, y) === false) {
      isPartial = true;
      continue;
    }
    const tile = drawn.tile(x, y);
    const edges = sourceEdges.get(tileKey(zoom, x, y))?.view() ?? NO_EDGES;
    checkAccurate(scene, tile, edges);
    if (isInVain()) return undefined;
    shared.check(tile);
    untangled.check(tile);
    linesMeet.check(tile);
    checkValid(scene, tile);
    checkPointsStay(scene, tile, edges);
    pointsAreThere.check(tile, edges);
    covered.check(tile);
    checkSeamless(scene, tile);
    for (const subject of tile.bySubject.keys()) drawnSubjects.add(subject);
    vertices += countVertices(tile);
  }
  checkFeaturesAreThere(scene, drawnSubjects);
  covered.finish();
  const measured = {
    vertices,
    points: pointsAreThere.finish(before, isPartial),
    totals: checkTotals(scene, isPartial),
  };
  return isInVain() ? undefined : measured;
}

function inHilbertOrder(zoom: number, keys: Set<number>): [number, number, number][] {
  const ids = Float64Array.from(keys, (key) => zxyToTileId(zoom, Math.floor(key / 2 ** zoom), key % 2 ** zoom));
  return Array.from(ids.sort(), (id) => tileIdToZxy(id));
}

export function countVertices({ features }: DrawnTile): number {
  let count = 0;
  for (const { type, paths } of features) {
    if (type !== POINT) for (const path of paths) count += path.length / 2 - (type === POLYGON ? 1 : 0);
  }
  return count;
}
