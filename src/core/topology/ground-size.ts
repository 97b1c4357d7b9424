import { metresPerUnit, WORLD } from '../source/mercator.ts';
import { LINE, POLYGON } from '../source/source.ts';
import { arcOf } from './arcs/arcs.ts';
import type { TopologyData } from './topology.ts';

/** Along an edge that spans less than this from north to south, the scale is as good as that of its middle. */
const SHORT_UNITS = 2 ** 32;

/**
 * A polygon's area in square metres, or a line's length in metres, on a sphere. A point's size is 1. What repeats beyond the
 * antimeridian is left out.
 */
export function groundSizeOf({ arcs, shapes, featureType }: TopologyData, feature: number): number {
  const type = featureType[feature];
  if (type !== POLYGON && type !== LINE) return 1;
  const { featureStart, pathStart, references, pathBoxes } = shapes;
  let size = 0;
  for (let path = featureStart[feature]; path < featureStart[feature + 1]; path++) {
    for (let r = pathStart[path]; r < pathStart[path + 1]; r++) {
      const xy = arcs.xy.subarray(2 * arcs.arcStart[arcOf(references[r])], 2 * arcs.arcStart[arcOf(references[r]) + 1]);
      size += type === LINE ? metresAlong(xy) : (references[r] < 0 ? -1 : 1) * areaBeside(xy, pathBoxes[4 * path]);
    }
  }
  return size;
}

function metresAlong(xy: Float64Array): number {
  let metres = 0;
  for (let i = 2; i < xy.length; i += 2) {
    const [dx, dy] = [xy[i] - xy[i - 2], xy[i + 1] - xy[i - 1]];
    const middleX = xy[i - 2] + dx / 2;
    if (middleX >= 0 && middleX <= WORLD) metres += Math.sqrt(dx * dx + dy * dy) * metresPerUnit(xy[i - 1] + dy / 2);
  }
  return metres;
}

/** Between a chain and a meridian, strip by strip. It is positive where the chain runs south on the east of it. */
function areaBeside(xy: Float64Array, meridianX: number): number {
  let area = 0;
  for (let i = 2; i < xy.length; i += 2) {
    const strips = Math.ceil(Math.abs(xy[i + 1] - xy[i - 1]) / SHORT_UNITS);
    const dx = (xy[i] - xy[i - 2]) / strips;
    const dy = (xy[i + 1] - xy[i - 1]) / strips;
    for (let middle = 0.5; middle < strips; middle++) {
      const scale = metresPerUnit(xy[i - 1] + middle * dy);
      area += (Math.min(Math.max(xy[i - 2] + middle * dx, 0), WORLD) - meridianX) * dy * scale * scale;
    }
  }
  return area;
}
