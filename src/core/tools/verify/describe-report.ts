import type { Total, UncheckedLayer, ZoomReport } from './checks/report.ts';
import { describeNumber } from './checks/report.ts';
import { append } from './measure/collections.ts';

export function describeUnchecked({ layer, reason, points, zooms = [] }: UncheckedLayer): string {
  const [at, list] = [describeZooms(zooms), points.join(', ')];
  const sentences: Record<UncheckedLayer['reason'], string> = {
    independent: `is independent, so these were not checked for it: ${list}`,
    derived: 'is derived from another and has no source, so it was not checked',
    merged: `has its small faces merged at ${at}, so these were checked only in part: ${list}`,
    thinned: `may be thinned to fit -M at ${at}, so these were checked only in part: ${list}`,
    uncounted: `has a count or a sum that its tiles do not tell at ${at}, so that total was not checked`,
    ambiguous: `has features that look alike at ${at}, so its totals are known only within a range; --generate-ids tells them apart`,
  };
  return `Layer "${layer}" ${sentences[reason]}.`;
}

/** A line for each total, with the zooms whose tiles have all of it, and what the others have. */
export function describeTotals(zooms: ZoomReport[]): string[] {
  const byTotal = new Map<string, [zoom: number, found: string][]>();
  for (const { zoom, totals } of zooms) {
    for (const { layer, geometry, property, source, tiles } of totals) {
      const subject = `In the ${geometry} of layer "${layer}", "${property}" adds up to`;
      if (tiles) append(byTotal, subject, [zoom, describeSum(source, tiles)]);
    }
  }
  return [...byTotal].map(([subject, sums]) => {
    const bySum = new Map<string, number[]>();
    for (const [zoom, found] of sums) append(bySum, found, zoom);
    return `${subject} ${[...bySum].map(([found, at]) => `${found} at ${describeZooms(at)}`).join('; ')}.`;
  });
}

function describeSum(source: number, tiles: NonNullable<Total['tiles']>): string {
  const [whole, least, most] = [source, ...tiles].map(describeNumber);
  if (least !== most) return `${least} to ${most} of ${whole}`;
  return least === whole ? `all ${whole}` : `${least} of ${whole}`;
}

/** As in "zooms 0-4, 7". */
function describeZooms(zooms: number[]): string {
  const firsts = zooms.filter((zoom) => !zooms.includes(zoom - 1));
  const lasts = zooms.filter((zoom) => !zooms.includes(zoom + 1));
  const ranges = firsts.map((first, n) => (first === lasts[n] ? `${first}` : `${first}-${lasts[n]}`));
  return `${zooms.length === 1 ? 'zoom' : 'zooms'} ${ranges.join(', ')}`;
}
