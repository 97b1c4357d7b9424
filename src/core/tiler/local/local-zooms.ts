import type { Settings } from '../../base/options.ts';
import { type Precision, precisionAt } from '../../simplify/precision.ts';
import { simplifyZoom } from '../../simplify/simplify-zoom.ts';
import { boxOfTiles } from '../../tile/tile-drawer.ts';
import type { Topology } from '../../topology/topology.ts';
import { roundZoom } from '../../zoom/round-zoom.ts';
import type { RoundedZoom } from '../../zoom/rounded-zoom.ts';
import { excerptOf } from './excerpt.ts';
import { type Dependencies, shownRound } from './shown-round.ts';
import { Area, reachOf, Surroundings } from './surroundings.ts';

// Weight is counted in vertices and paths.
/** A window grows from one tile to a square of them, for as long as that adds little. */
const LIGHT_WEIGHT = 3000;
const LITTLE_MORE = 1.5;
const MOST_LEVELS_UP = 4;
/** What is remembered: some 40 MB. A window weighs this much however empty it is. */
const KEPT_WEIGHT = 500_000;
const WINDOW_WEIGHT = 500;
/** Windows cost more for their weight than a whole zoom does, but so little of them is never worth saving. */
const ALWAYS_SPENT_WEIGHT = 100_000;

/** A zoom that is right within one window, and the number that each of its features has in the whole. */
export interface LocalZoom {
  rounded: RoundedZoom;
  features: Int32Array;
}

/** Prepares a topology's zooms only round the tiles that are asked for, and remembers the latest. */
export class LocalZooms {
  private readonly surroundings: Surroundings;
  private readonly hides: boolean;
  private readonly settings: Settings;
  private readonly mostWeight: number;
  /** The one used longest ago comes first. */
  private readonly windows = new Map<string, LocalZoom & { weight: number }>();
  private keptWeight = 0;
  /** By zoom: of all windows so far. */
  private readonly spentWeights: number[] = [];

  /** It `hides` the features that are not at a zoom, unless the topology is known to have none such. */
  constructor(topology: Topology, settings: Settings, mostShare: number, hides = false) {
    this.hides = hides;
    this.surroundings = new Surroundings(topology);
    this.settings = settings;
    this.mostWeight = mostShare * (topology.arcs.xy.length / 2 + topology.shapes.pathFeature.length);
  }

  /** Nothing if the tile depends on too much of the source, or those of its zoom so far have, as in a crawl. */
  round(zoom: number, x: number, y: number): LocalZoom | undefined {
    const keyOf = (up: number): string => `${zoom}/${up}/${x >> up}/${y >> up}`;
    for (let up = 0; up <= MOST_LEVELS_UP; up++) {
      const known = this.windows.get(keyOf(up));
      if (!known) continue;
      this.windows.delete(keyOf(up));
      this.windows.set(keyOf(up), known);
      return known;
    }
    const spentWeight = this.spentWeights[zoom] ?? 0;
    if (spentWeight > Math.max(this.mostWeight, ALWAYS_SPENT_WEIGHT)) return undefined;
    const precision = precisionAt(zoom, this.settings);
    const weightAt = (up: number): number => this.weightIn(windowOf(precision, x, y, up), precision);
    const ownWeight = weightAt(0);
    if (ownWeight > this.mostWeight) return undefined;
    const enough = Math.min(Math.max(LIGHT_WEIGHT, LITTLE_MORE * ownWeight), this.mostWeight / 2);
    let up = 0;
    while (up < Math.min(zoom, MOST_LEVELS_UP) && weightAt(up + 1) <= enough) up++;
    const local = this.prepare(windowOf(precision, x, y, up), precision);
    if (local) this.spentWeights[zoom] = spentWeight + this.keep(keyOf(up), local);
    return local;
  }

  /** Gives a test of whether a tile may depend on what is in some boxes. */
  reachOfChange(boxes: Float64Array, zoom: number, keepsGeometry: boolean): (x: number, y: number) => boolean {
    const precision = precisionAt(zoom, this.settings);
    const found = keepsGeometry
      ? { surroundings: this.surroundings, arcs: [] }
      : this.dependenciesOf(boxes, precision, Math.max(LIGHT_WEIGHT, this.mostWeight));
    if (!found) return () => true;
    const areas = [boxes, found.surroundings.boxesAlong(found.arcs)].map((some) => new Area(some, reachOf(precision)));
    return (x, y) => areas.some((area) => area.meets(windowOf(precision, x, y, 0)));
  }

  private weightIn(window: Float64Array, precision: Precision): number {
    const { surroundings } = this;
    const paths = surroundings.topology.index.paths.search(window[0], window[1], window[2], window[3]);
    return paths.length + surroundings.weightOf(surroundings.arcsIn(new Area(window, reachOf(precision))));
  }

  private dependenciesOf(boxes: Float64Array, precision: Precision, mostWeight: number): Dependencies | undefined {
    const { surroundings } = this;
    if (this.hides) return shownRound(surroundings, boxes, precision, this.settings, mostWeight);
    const arcs = surroundings.arcsFor(boxes, precision, mostWeight);
    return arcs && { surroundings, arcs };
  }

  private prepare(window: Float64Array, precision: Precision): LocalZoom | undefined {
    const found = this.dependenciesOf(window, precision, this.mostWeight);
    if (!found) return undefined;
    const { topology, features, foreign } = excerptOf(found.surroundings, window, found.arcs, precision);
    return { rounded: roundZoom(simplifyZoom(topology, precision.zoom, this.settings, { foreign })), features };
  }

  /** Returns its weight. */
  private keep(key: string, local: LocalZoom): number {
    const { arcs, shapes } = local.rounded.topology;
    const weight = WINDOW_WEIGHT + arcs.xy.length / 2 + shapes.pathFeature.length;
    for (const [oldKey, old] of this.windows) {
      if (this.keptWeight + weight <= KEPT_WEIGHT) break;
      this.windows.delete(oldKey);
      this.keptWeight -= old.weight;
    }
    this.windows.set(key, { ...local, weight });
    this.keptWeight += weight;
    return weight;
  }
}

/** The square that holds a tile, so many levels up the quadtree, with its buffer and on the lattice. */
function windowOf(precision: Precision, x: number, y: number, up: number): Float64Array {
  const { minX, minY, maxX, maxY } = boxOfTiles(precision, (x >> up) << up, (y >> up) << up, 1 << up);
  return Float64Array.of(minX, minY, maxX, maxY).map((steps) => steps / precision.stepsPerUnit);
}
