import { tileIdToZxy } from 'pmtiles';
import type { Settings } from '../base/options.ts';
import type { Chooser } from '../generalise/choose/chooser.ts';
import type { Scheme } from '../generalise/scheme.ts';
import { precisionAt } from '../simplify/precision.ts';
import { WORLD } from '../source/mercator.ts';
import { POLYGON } from '../source/source.ts';
import type { Box } from '../source/world-copies.ts';
import type { CrowdedTile } from './crowded.ts';

/** Aiming a little low saves a round, and each further round aims lower, so that few are needed. */
const FIRST_AIM = 0.92;
const AIM_PER_ROUND = 0.97;

/** The features of one layer and geometry type in a tile. Borders and labels weigh with their polygons. */
interface Kind {
  layer: number;
  type: number;
  weight: number;
}

/**
 * Thins a zoom in rounds, until its tiles fit `maxTileBytes` or have nothing left to give but one polygon a layer. In each
 * round a tile takes from its heaviest layers, so that a small layer is not thinned for a large one's sake.
 */
export class Fitting {
  private readonly chooser: Chooser;
  private readonly scheme: Scheme;
  private readonly settings: Settings;
  private aim = FIRST_AIM;

  constructor(chooser: Chooser, scheme: Scheme, settings: Settings) {
    this.chooser = chooser;
    this.scheme = scheme;
    this.settings = settings;
  }

  /** One round, given the zoom's crowded tiles in order. Returns whether the zoom is to be made again. */
  thin(crowded: CrowdedTile[]): boolean {
    const aimBytes = this.aim * this.settings.maxTileBytes;
    this.aim *= AIM_PER_ROUND;
    const gave = crowded
      .filter((tile, n) => n === 0 || !continues(crowded[n - 1], tile))
      .map((tile) => {
        const kinds = this.kindsIn(tile);
        const excess = (1 - aimBytes / tile.bytes) * kinds.reduce((sum, { weight }) => sum + weight, 0);
        return this.takeFromHeaviest(this.boxOf(tile), kinds, excess);
      });
    return gave.includes(true);
  }

  private kindsIn({ loads }: CrowdedTile): Kind[] {
    const { layers, derived } = this.scheme;
    const kinds: Kind[] = [];
    for (const load of loads) {
      const own = layers.findIndex(({ name }) => name === load.layer);
      const parent = derived.find(({ layer }) => layer === own)?.parent;
      const [layer, type] = parent === undefined ? [own, load.type] : [parent, POLYGON];
      const kind = kinds.find((other) => other.layer === layer && other.type === type);
      if (kind) kind.weight += load.bytes;
      else kinds.push({ layer, type, weight: load.bytes });
    }
    return kinds.sort((a, b) => b.weight - a.weight);
  }

  /** Cuts the heaviest kinds down to one level. If they have nothing to give, the lighter ones must. */
  private takeFromHeaviest(box: Box, kinds: Kind[], excess: number): boolean {
    if (kinds.length === 0) return false;
    let count = 0;
    let level = Infinity;
    for (let sum = 0; count < kinds.length && (count === 0 || kinds[count].weight > level); ) {
      sum += kinds[count++].weight;
      level = Math.max(0, (sum - excess) / count);
    }
    const gave = kinds
      .slice(0, count)
      .map(({ layer, type, weight }) => this.chooser.giveUp(box, layer, type, 1 - level / weight));
    return gave.includes(true) || this.takeFromHeaviest(box, kinds.slice(count), excess);
  }

  /** With the buffer, and a step for rounding. */
  private boxOf({ tileId }: CrowdedTile): Box {
    const [zoom, x, y] = tileIdToZxy(tileId);
    const { bufferSteps, extent } = precisionAt(zoom, this.settings);
    const margin = (bufferSteps + 1) / extent;
    return [x - margin, y - margin, x + 1 + margin, y + 1 + margin].map((tiles) => (tiles * WORLD) / 2 ** zoom) as Box;
  }
}

/** Where a run of equal tiles is cut depends on who draws it, so only its start may count. */
function continues(before: CrowdedTile, tile: CrowdedTile): boolean {
  const isAlike = before.bytes === tile.bytes && JSON.stringify(before.loads) === JSON.stringify(tile.loads);
  return isAlike && before.tileId + before.count === tile.tileId;
}
