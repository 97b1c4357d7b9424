import { WORLD } from '../../src/core/source/mercator.ts';
import { POINT } from '../../src/core/source/source.ts';
import { checkDrawnIsNearSource } from '../../src/core/tools/verify/checks/accurate.ts';
import { type Finding, Findings } from '../../src/core/tools/verify/checks/findings.ts';
import type { Scene } from '../../src/core/tools/verify/checks/scene.ts';
import { SharedCheck } from '../../src/core/tools/verify/checks/shared.ts';
import { tolerancesAt } from '../../src/core/tools/verify/checks/tolerances.ts';
import { DrawnTile } from '../../src/core/tools/verify/drawn/drawn-tile.ts';
import { DrawnZoom } from '../../src/core/tools/verify/drawn/drawn-zoom.ts';
import { surveyTiles } from '../../src/core/tools/verify/drawn/survey.ts';
import { countVertices } from '../../src/core/tools/verify/verifier.ts';
import type { AddressedTile, Figures } from '../model.ts';
import { largestCracks } from './cracks.ts';
import type { Truth } from './truth.ts';

/** Keeps every torn edge, where a report keeps the worst few. */
class TornFindings extends Findings {
  readonly torn: Finding[] = [];

  override add(finding: Finding): void {
    super.add(finding);
    if (finding.kind === 'torn') this.torn.push(finding);
  }
}

/** geojson-vt cuts a polygon in two at the antimeridian. The cut cannot be seen, so it is not held against it. */
class TileWithSeam extends DrawnTile {
  override mayBeCut(edge: number): boolean {
    const [fromX, , toX] = this.edges.at(edge);
    return super.mayBeCut(edge) || (fromX === toX && fromX % WORLD === 0);
  }
}

/** Measures one tile at a time, from either tiler, with the checks of `dovetile verify`. */
export class Gauge {
  private readonly truth: Truth;
  /** Refilled for each tile, because the check that holds it has to study the whole source when it is made. */
  private readonly scene: Scene;
  private readonly shared: SharedCheck;

  constructor(truth: Truth) {
    this.truth = truth;
    this.scene = sceneOf(truth, { zoom: 0, x: 0, y: 0, bytes: new Uint8Array(0) });
    this.shared = new SharedCheck(this.scene);
  }

  /** `limitPixels` is how far a coast may move and not be taken for a torn border. */
  measure(tile: AddressedTile, limitPixels: number): Omit<Figures, 'gzippedBytes'> {
    const scene = Object.assign(this.scene, sceneOf(this.truth, tile, limitPixels));
    const { findings } = scene;
    const drawn = decode(this.truth, tile);
    checkDrawnIsNearSource(scene, drawn);
    this.shared.check(drawn);
    return {
      vertices: countVertices(drawn) + countPoints(drawn),
      errorPixels: findings.toPixels(findings.worstError),
      isErrorCapped: findings.worstError >= scene.cap - scene.precision,
      tornEdges: findings.counts.torn,
      cracks: largestCracks(this.truth, drawn, tile.zoom, findings.torn),
    };
  }
}

/** `verify` counts these apart from vertices. */
function countPoints({ features }: DrawnTile): number {
  return features.reduce((count, { type, paths }) => count + (type === POINT ? paths.flat().length / 2 : 0), 0);
}

export function decode({ subjects }: Truth, tile: AddressedTile): DrawnTile {
  // Extents are powers of two, so the largest is a multiple of each layer's own.
  const extent = Math.max(1, ...surveyTiles(tile.zoom, [tile]).extents);
  return new TileWithSeam(tile.zoom, tile, extent, subjects);
}

function sceneOf(
  { outline, subjects }: Truth,
  tile: AddressedTile,
  limitPixels?: number,
): Scene & { findings: TornFindings } {
  const { zoom } = tile;
  const survey = surveyTiles(zoom, [tile]);
  const drawn = new DrawnZoom(zoom, [tile], survey, subjects);
  const findings = new TornFindings(outline.source, zoom);
  return { zoom, outline, subjects, drawn, findings, ...tolerancesAt(zoom, survey.extents, { limitPixels }) };
}
