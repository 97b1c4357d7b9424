// 6. Nothing vanishes, where faces are merged: what a layer's source covers is still covered, and nothing else.
//
// A hole of any shape has edges that no neighbour draws, which the check of shared borders finds. This one probes each face
// and the sea beside it, and so also finds what is gone without a trace. A probe within the limit of a coast says nothing.

import { WORLD } from '../../../source/mercator.ts';
import type { DrawnFeature, DrawnTile } from '../drawn/drawn-tile.ts';
import { append, remember } from '../measure/collections.ts';
import { EdgeIndex } from '../measure/edge-index.ts';
import { type Point, pointBeside } from '../measure/segment.ts';
import { mayBeUnder } from '../measure/sizes.ts';
import { tileKey } from '../source/edges-by-tile.ts';
import type { Face, Island } from '../source/faces.ts';
import { type Leeway, mergesFaces } from '../source/leeway.ts';
import type { Subject } from '../source/subjects.ts';
import type { ZoomScene } from './scene.ts';

/** How far from a coast the sea is probed. */
const OFFSHORE_LIMITS = 1.5;

interface Probe {
  point: Point;
  face: Face;
  island: Island;
  isAtSea: boolean;
}

export class CoveredCheck {
  private readonly scene: ZoomScene;
  private readonly probesByTile = new Map<number, Probe[]>();
  private readonly uncovered: Probe[] = [];
  /** The islands that cannot have been dropped as a whole. */
  private readonly standing = new Set<Island>();

  constructor(scene: ZoomScene) {
    this.scene = scene;
    for (const [leeway, subjects] of scene.subjects.byLeeway) if (mergesFaces(leeway)) this.addProbes(leeway, subjects);
  }

  /** The `tileKey` of each tile that has to be checked, even if it is not there. */
  keys(): Iterable<number> {
    return this.probesByTile.keys();
  }

  check(tile: DrawnTile): void {
    const indexes = new Map<Subject, EdgeIndex>();
    for (const probe of this.probesByTile.get(tileKey(this.scene.zoom, tile.x, tile.y)) ?? []) {
      const { ground } = this.scene.subjects.ofFeature(probe.face.feature);
      const index = remember(indexes, ground, () => {
        const ranges = tile.features.filter(({ subject }) => subject?.ground === ground).map(({ range }) => range);
        return new EdgeIndex(tile.edges, ranges);
      });
      const covering = index.ownersAround(probe.point).map((owner) => tile.features[owner]);
      if (probe.isAtSea) this.checkSea(tile, probe, covering);
      else this.checkLand(tile, probe, covering);
    }
  }

  /** Whether an island is gone as a whole is known only after the last tile. */
  finish(): void {
    for (const { point, face, island } of this.uncovered) {
      const message = 'leaves a hole, where no polygon of its layer is drawn';
      if (this.standing.has(island)) this.scene.findings.add({ kind: 'hole', point, feature: face.feature, message });
    }
  }

  private addProbes({ layer, minArea, isThinned, rules }: Leeway, subjects: Subject[]): void {
    const { outline, census, zoom, limit, precision } = this.scene;
    const { islands, coast } = outline.coverageOf(layer);
    const add = (probe: Probe): void => {
      const [x, y] = probe.point.map((at) => Math.floor((at / WORLD) * 2 ** zoom));
      if (Math.min(x, y) < 0 || Math.max(x, y) >= 2 ** zoom || coast.someWithin(probe.point, limit + precision)) return;
      append(this.probesByTile, tileKey(zoom, x, y), probe);
    };
    const large = islands.filter(({ area }) => !mayBeUnder(area, minArea));
    // Thinning may drop any island, but it leaves the most important face. That may be too small to see, if it goes by rank.
    const isEmptied =
      !this.scene.scope && rules.rank === undefined && subjects.every((subject) => census.of(subject).length === 0);
    for (const island of !isThinned || isEmptied ? large : []) this.standing.add(island);
    for (const island of large) {
      for (const face of island.faces) {
        add({ point: face.middle, face, island, isAtSea: false });
        // Thinning may fill lakes.
        for (const edge of isThinned ? [] : face.coastEdges) {
          add({ point: pointBeside(edge, 0.5, -OFFSHORE_LIMITS * limit), face, island, isAtSea: true });
        }
      }
    }
  }

  private checkSea(tile: DrawnTile, { point, face }: Probe, covering: DrawnFeature[]): void {
    const { subjects, squares, findings } = this.scene;
    const feature = covering.find(({ subject }) => !squares.mayReach(subject as Subject, point));
    if (!feature || subjects.ofFeature(face.feature).ground.index.ownersAround(point).length > 0) return;
    findings.add({ kind: 'misfilled', tile, point, feature, message: 'is filled where its layer has no polygon' });
  }

  private checkLand(tile: DrawnTile, probe: Probe, covering: DrawnFeature[]): void {
    const { subjects, squares, findings, limit, precision } = this.scene;
    const { point, face, island } = probe;
    const subject = subjects.ofFeature(face.feature);
    const { minArea, isThinned, rules } = subject.leeway;
    if (covering.length === 0) this.uncovered.push(probe);
    else if (covering.some((feature) => feature.subject === subject)) {
      // Where islands overlap, the drawing may be the other's.
      const isSure = () => !squares.mayReach(subject, point) && subject.index.ownersAround(point).length === 1;
      if (!this.standing.has(island) && isSure()) this.standing.add(island);
    } else if (!isThinned && rules.rank === undefined && !mayBeUnder(face.area, minArea)) {
      // A face that is large enough takes in others, but is never taken.
      if (subject.indexOf(face.feature).someWithin(point, limit + precision)) return;
      const message = 'is drawn over a face that is too large to be merged into it';
      findings.add({ kind: 'misfilled', tile, point, feature: covering[0], other: face.feature, message });
    }
  }
}
