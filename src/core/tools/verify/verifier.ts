import { hasZoom } from '../../base/zoom-set.ts';
import type { Source } from '../../source/source.ts';
import { checkZoom } from './check-zoom.ts';
import { type Finding, Findings } from './checks/findings.ts';
import type { ShownPoints } from './checks/points-are-there.ts';
import type { FaultKind, ZoomReport } from './checks/report.ts';
import type { ZoomScene } from './checks/scene.ts';
import { Scope } from './checks/scope.ts';
import { type Strictness, tolerancesAt } from './checks/tolerances.ts';
import { hasTotals } from './checks/totals.ts';
import { Census } from './drawn/census.ts';
import { DrawnZoom } from './drawn/drawn-zoom.ts';
import { type EncodedTile, surveyTiles } from './drawn/survey.ts';
import { droppableLines } from './figures/droppable-lines.ts';
import { type Dissolved, dissolve } from './figures/groups.ts';
import { Squares } from './figures/squares.ts';
import { couldOutweigh } from './figures/weight.ts';
import { derivedNamesOf, pointsChecked } from './layers.ts';
import { lazy } from './measure/collections.ts';
import { joined } from './source/joined.ts';
import { type BuiltWith, type LayerRules, layerRulesOf } from './source/layer-rules.ts';
import { type Leeway, Leeways, mergesFaces } from './source/leeway.ts';
import { Outline } from './source/outline.ts';
import { Subjects } from './source/subjects.ts';
import { uncheckedAt } from './unchecked.ts';

export { countVertices } from './check-zoom.ts';

export interface VerifierOptions extends Strictness {
  /** The property that tells features apart. By default their ids and all their properties do. */
  key?: string;
  builtWith?: BuiltWith;
  /** The tileset's last zoom, which has every point. By default, the fine one. */
  lastZoom?: number;
}

/** The faults that thinning explains. */
const SIGNS_OF_THINNING: FaultKind[] = [
  'stray',
  'lost',
  'misfilled',
  'moved',
  'missing',
  'hole',
  'miscounted',
  'total',
];

/**
 * Measures decoded tiles, from any tiler, against their source and the promise. A layer that the source marks as
 * independent, or whose features the options merge or leave out, is held to what is left of it.
 */
export class Verifier {
  private readonly source: Source;
  private readonly options: VerifierOptions;
  private readonly rules: LayerRules[];
  private last?: { shown: Int32Array; plain: Outline; levels?: string; dissolved?: Dissolved };
  private lastPoints?: ShownPoints;

  constructor(source: Source, options: VerifierOptions = {}) {
    this.source = joined(source);
    this.options = options;
    this.rules = layerRulesOf(this.source, options.builtWith ?? {});
  }

  /**
   * `tiles` is all that the zoom has: one that is left out counts as empty, unless it is not one that `isWanted`.
   *
   * A tileset does not say what was thinned to fit a limit on a tile's bytes. So all is held to the whole promise at first,
   * and the check starts anew, with more leeway, whenever a layer's points, lines or polygons show that they may have been.
   */
  verifyZoom(zoom: number, tiles: EncodedTile[], isWanted?: (x: number, y: number) => boolean): ZoomReport {
    const { builtWith: { maxTileBytes = Infinity } = {}, fineZoom, lastZoom = fineZoom } = this.options;
    const isLimited = maxTileBytes !== Infinity;
    const leeways = new Leeways(this.source, this.rules, { zoom, isLastZoom: zoom === lastZoom, isLimited });
    const mayBeThinned = lazy(() => isLimited && couldOutweigh(this.source, zoom, maxTileBytes));
    for (;;) {
      const suspects = new Set<Leeway>();
      const scene: ZoomScene = this.sceneOf(zoom, tiles, leeways, ({ kind, feature, other }) => {
        const culprit = kind === 'moved' ? other : feature;
        const subject = typeof culprit === 'number' ? scene.subjects.ofFeature(culprit) : culprit?.subject;
        if (!subject || subject.leeway.isThinned || !SIGNS_OF_THINNING.includes(kind)) return;
        if (mayBeThinned()) suspects.add(subject.leeway);
      });
      scene.scope = isWanted && new Scope(zoom, isWanted);
      const measured = checkZoom(scene, this.lastPoints, () => suspects.size > 0);
      for (const leeway of suspects) leeway.isThinned = true;
      if (!measured) continue;

      const { findings, subjects } = scene;
      const { vertices, totals, points } = measured;
      this.lastPoints = points;
      return {
        zoom,
        tiles: tiles.length,
        vertices,
        limitPixels: findings.toPixels(scene.limit),
        errorPixels: findings.toPixels(findings.worstError),
        seamPixels: findings.toPixels(findings.worstSeam),
        checked: pointsChecked(this.source.layers, totals),
        unchecked: uncheckedAt(zoom, this.source, [...subjects.byLeeway.keys()], totals),
        totals,
        counts: findings.counts,
        faults: findings.faults(),
      };
    }
  }

  /** What the zoom has to show. Most often it is what the zoom before has. */
  private dissolvedAt(zoom: number, leeways: Leeways): Dissolved {
    const { source } = this;
    const { featureType, featureZooms } = source;
    const shown = featureType.map((_, f) => Number(hasZoom(featureZooms[f], zoom)));
    if (!this.last?.shown.every((wasShown, f) => wasShown === shown[f])) {
      this.last = { shown, plain: new Outline(source, (feature) => shown[feature] === 1) };
    }
    const { last } = this;
    const levels = JSON.stringify(leeways.all.map((leeway) => leeway.key && [leeway.key, mergesFaces(leeway)]));
    if (!last.dissolved || last.levels !== levels) last.dissolved = dissolve(last.plain, leeways);
    last.levels = levels;
    return last.dissolved;
  }

  private sceneOf(
    zoom: number,
    tiles: EncodedTile[],
    leeways: Leeways,
    onFinding: (finding: Finding) => void,
  ): ZoomScene {
    const { options } = this;
    const { outline, groups } = this.dissolvedAt(zoom, leeways);
    const survey = surveyTiles(zoom, tiles, derivedNamesOf(this.source.layers));
    const tolerances = tolerancesAt(zoom, survey.extents, options);
    const subjects = new Subjects(outline, survey, options.key, leeways);
    const census = new Census(zoom, tiles, subjects, (leeway) => leeway.isLimited || hasTotals(leeway));
    const isDroppable = droppableLines(outline, subjects, (subject) => census.of(subject).length > 0);
    return {
      ...{ zoom, outline, groups, subjects, census, ...tolerances },
      drawn: new DrawnZoom(zoom, tiles, survey, subjects),
      squares: new Squares(outline, subjects, tolerances.limit + tolerances.precision),
      findings: new Findings(outline.source, zoom, onFinding),
      plainKeys: this.source.attributes.keys,
      mayGo: (edge) => isDroppable[outline.edges.pathOf(edge)] === 1 || mergesFaces(subjects.ofEdge(edge).leeway),
    };
  }
}
