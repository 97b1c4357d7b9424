import { metresPerUnit, xToLongitude, yToLatitude } from '../../source/mercator.ts';
import { CONTROL_FACTOR, type Measure, type NearMisses } from './near-misses.ts';

/** Mistakes stand out if at most this many gaps are a little wider, for each one of them. */
const MOST_WIDER_SHARE = 1 / 10;
/** A longer snap is not advised for the sake of fewer than this share of the misses. */
const NEGLIGIBLE_SHARE = 1 / 500;
/** Misses this narrow, and this share of them pinned, are T-junctions that seven decimals have rounded off their edges. */
const ROUNDING_METRES = 0.015;
const PINNED_SHARE = 0.8;

/** What the tiles can show of a gap. */
export interface Showing {
  /** A grid step of the last zoom, in lattice units. */
  finestStep: number;
  /** Whether there is a layer of borders, where both sides of any gap count as outer ones. */
  hasBorders: boolean;
}

/** What snapping by some distance would close, and how many gaps are a little too wide for it. */
interface Remedy {
  metres: number;
  closed: number;
  /** By weight, for each one that is closed. */
  pinnedShare: number;
  widerShare: number;
  place: [x: number, y: number];
}

/** The least `--snap` that closes the gaps, if some stand out as mistakes and do harm. */
export function adviceOn(nearMisses: NearMisses, { finestStep, hasBorders }: Showing): string[] {
  const remedies = remediesFor(nearMisses).filter(({ widerShare }) => widerShare <= MOST_WIDER_SHARE);
  const shareLeft = ({ closed, widerShare }: Remedy): number => widerShare + 1 / closed;
  const least = Math.min(...remedies.map(shareLeft));
  const remedy = remedies.find((other) => shareLeft(other) <= least + NEGLIGIBLE_SHARE);
  if (!remedy) return [];
  const { metres, closed, pinnedShare, place } = remedy;
  const isRounding = metres <= ROUNDING_METRES && pinnedShare >= PINNED_SHARE;
  if (isRounding && !hasBorders && metres < finestStep * metresPerUnit(place[1])) return [];
  // Two corners may be a little farther from each other than either is from the other's edges.
  const snap = nearMisses.find((gaps) => gaps.metres > metres)?.metres;
  const subject = closed === 1 ? '1 edge misses' : `${closed.toLocaleString('en-US')} edges miss`;
  const where = `${xToLongitude(place[0]).toFixed(6)}, ${yToLatitude(place[1]).toFixed(6)}`;
  return [`${subject} a neighbour by up to ${metres} m, as near ${where}; if they should meet, add --snap ${snap}`];
}

function remediesFor(nearMisses: NearMisses): Remedy[] {
  const sumWithin = (metres: number, measure: Measure): number =>
    nearMisses.reduce((sum, gaps) => (gaps.metres <= metres ? sum + gaps[measure] : sum), 0);
  return nearMisses.flatMap(({ metres, place }) => {
    if (!place) return [];
    const closedWeight = sumWithin(metres, 'missWeight');
    const pinnedShare = sumWithin(metres, 'pinnedWeight') / closedWeight;
    const widerShare = sumWithin(CONTROL_FACTOR * metres, 'weight') / closedWeight - 1;
    return { metres, closed: sumWithin(metres, 'misses'), pinnedShare, widerShare, place };
  });
}
