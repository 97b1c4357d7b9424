import { xToLongitude, yToLatitude } from '../../source/mercator.ts';
import type { NearMisses } from './near-misses.ts';

export function adviceOn({ edges, widestMetres, x, y }: NearMisses): string {
  const subject = edges === 1 ? '1 edge misses' : `${edges.toLocaleString('en-US')} edges miss`;
  const place = `${xToLongitude(x).toFixed(6)}, ${yToLatitude(y).toFixed(6)}`;
  const remedy = `if they should meet, add --snap ${Math.ceil(widestMetres * 15) / 10}`;
  return `${subject} a neighbour by up to ${Number(widestMetres.toPrecision(2))} m, as near ${place}; ${remedy}`;
}
