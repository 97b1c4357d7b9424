import { MAX_ZOOM } from '../../core/base/zoom-set.ts';
import { xToLongitude, yToLatitude } from '../../core/source/mercator.ts';
import type { Undrawn } from '../../core/tiler/undrawn.ts';

/** Five decimals are about a metre. */
const PLACE_DECIMALS = 5;

/** A sentence for each cause: how many features are in no tile, where one of them is, and what to do. */
export function undrawnWarnings(undrawn: Undrawn[], lastZoom: number): string[] {
  return undrawn.map((group) => {
    const { features, x, y } = group;
    const place = [xToLongitude(x), yToLatitude(y)]
      .map((degrees) => Number(degrees.toFixed(PLACE_DECIMALS)))
      .join(', ');
    const subject =
      features === 1
        ? `1 feature, at ${place}, is in no tile`
        : `${features.toLocaleString('en-US')} features, one of them at ${place}, are in no tile`;
    return `${subject}, ${causeAndRemedyOf(group, lastZoom)}`;
  });
}

function causeAndRemedyOf({ cause, features, zoomNeeded }: Undrawn, lastZoom: number): string {
  if (cause === 'thinned') {
    const remedy = 'raise that limit, drop properties with -y or -x, or end at a later zoom with -z';
    return `having been merged or dropped at every zoom to fit --max-tile-bytes; ${remedy}`;
  }
  const [them, their] = features === 1 ? ['it', 'its'] : ['them', 'their'];
  const limit = cause === 'tooSmall' ? `the last zoom, ${lastZoom}` : `the end of ${their} own zoom range`;
  const problem = `being too small or too thin for ${limit}`;
  if (zoomNeeded > MAX_ZOOM) {
    const slivers = `${features === 1 ? 'it is' : 'some are'} under a millimetre wide, so mend or remove such slivers`;
    return `${problem}; ${slivers}${features === 1 ? '' : ', and end at a later zoom for any others'}`;
  }
  return cause === 'tooSmall'
    ? `${problem}; -z ${zoomNeeded} is deep enough for ${them}`
    : `${problem}; let that range and the tileset reach zoom ${zoomNeeded}`;
}
