import { tileIdToZxy, zxyToTileId } from 'pmtiles';
import { hasZoom } from '../../base/zoom-set.ts';
import { POINT, POLYGON, type Source } from '../../source/source.ts';
import { checkAccurate } from './checks/accurate.ts';
import { Findings } from './checks/findings.ts';
import { LinesMeetCheck } from './checks/lines-meet.ts';
import { checkFeaturesAreThere, checkPointsAreThere } from './checks/nothing-vanishes.ts';
import { checkPointsStay } from './checks/points-stay.ts';
import type { ZoomReport } from './checks/report.ts';
import type { Scene } from './checks/scene.ts';
import { checkSeamless } from './checks/seamless.ts';
import { SharedCheck } from './checks/shared.ts';
import { type Strictness, tolerancesAt } from './checks/tolerances.ts';
import { UntangledCheck } from './checks/untangled.ts';
import { checkValid } from './checks/valid.ts';
import type { DrawnTile } from './drawn/drawn-tile.ts';
import { DrawnZoom } from './drawn/drawn-zoom.ts';
import { type EncodedTile, surveyTiles } from './drawn/survey.ts';
import { derivedNamesOf, pointsChecked } from './layers.ts';
import { edgesByTile, tileKey } from './source/edges-by-tile.ts';
import { joined } from './source/joined.ts';
import { Outline } from './source/outline.ts';
import { type Subject, Subjects } from './source/subjects.ts';

export interface VerifierOptions extends Strictness {
  /** The property that tells features apart. By default their ids and all their properties do. */
  key?: string;
}

const NO_EDGES = new Int32Array(0);

/**
 * Measures decoded tiles, from any tiler, against their source and the promise. A layer that the source marks as
 * independent is held to what is left of it.
 */
export class Verifier {
  private readonly source: Source;
  private readonly options: VerifierOptions;
  private last?: { shown: Int32Array; outline: Outline };

  constructor(source: Source, options: VerifierOptions = {}) {
    this.source = joined(source);
    this.options = options;
  }

  /** `tiles` is all that the zoom has: one that is left out counts as empty. */
  verifyZoom(zoom: number, tiles: EncodedTile[]): ZoomReport {
    const scene = this.sceneOf(zoom, tiles);
    const { drawn, findings } = scene;
    const sourceEdges = edgesByTile(scene.outline.edges, zoom);
    const shared = new SharedCheck(scene);
    const untangled = new UntangledCheck(scene);
    const linesMeet = new LinesMeetCheck(scene);
    const drawnSubjects = new Set<Subject>();
    let vertices = 0;

    for (const [, x, y] of inHilbertOrder(zoom, new Set([...drawn.keys(), ...sourceEdges.keys()]))) {
      const tile = drawn.tile(x, y);
      const edges = sourceEdges.get(tileKey(zoom, x, y))?.view() ?? NO_EDGES;
      checkAccurate(scene, tile, edges);
      shared.check(tile);
      untangled.check(tile);
      linesMeet.check(tile);
      checkValid(scene, tile);
      checkPointsStay(scene, tile, edges);
      checkPointsAreThere(scene, tile, edges);
      checkSeamless(scene, tile);
      for (const subject of tile.bySubject.keys()) drawnSubjects.add(subject);
      vertices += countVertices(tile);
    }
    checkFeaturesAreThere(scene, drawnSubjects);

    return {
      zoom,
      tiles: tiles.length,
      vertices,
      limitPixels: findings.toPixels(scene.limit),
      errorPixels: findings.toPixels(findings.worstError),
      seamPixels: findings.toPixels(findings.worstSeam),
      checked: pointsChecked(this.source.layers),
      counts: findings.counts,
      faults: findings.faults(),
    };
  }

  /** The outline of the features whose zooms include this one. Most often it is that of the zoom before. */
  private outlineAt(zoom: number): Outline {
    const { source } = this;
    const { featureType, featureZooms } = source;
    const shown = featureType.map((_, f) => Number(hasZoom(featureZooms[f], zoom)));
    if (!this.last?.shown.every((wasShown, f) => wasShown === shown[f])) {
      this.last = { shown, outline: new Outline(source, (feature) => shown[feature] === 1) };
    }
    return this.last.outline;
  }

  private sceneOf(zoom: number, tiles: EncodedTile[]): Scene {
    const { options } = this;
    const outline = this.outlineAt(zoom);
    const survey = surveyTiles(zoom, tiles, derivedNamesOf(this.source.layers));
    const subjects = new Subjects(outline, survey, options.key);
    const drawn = new DrawnZoom(zoom, tiles, survey, subjects);
    const findings = new Findings(outline.source, zoom);
    return { zoom, outline, subjects, drawn, findings, ...tolerancesAt(zoom, survey.extents, options) };
  }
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
