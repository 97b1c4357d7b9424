import type { FeatureCollection } from 'geojson';
import type { Position } from '../model.ts';
import { toPosition } from '../projection.ts';
import type { Truth } from './truth.ts';

type Kind = 'border' | 'coast';

/** The source's outlines as lines: each shared border once, and the coasts, which have a polygon on one side only. */
export function guidesOf(truth: Truth): FeatureCollection {
  const { edges } = truth.outline;
  const lines: { kind: Kind; coordinates: Position[] }[] = [];
  for (let path = 0; path < edges.pathCount; path++) {
    const [from, to] = edges.rangeOf(path);
    let kindBefore: Kind | undefined;
    for (let edge = from; edge < to; edge++) {
      const kind = kindOf(truth, edge);
      const [ax, ay, bx, by] = edges.at(edge);
      if (kind && kind !== kindBefore) lines.push({ kind, coordinates: [toPosition([ax, ay])] });
      if (kind) lines[lines.length - 1].coordinates.push(toPosition([bx, by]));
      kindBefore = kind;
    }
  }
  return {
    type: 'FeatureCollection',
    features: lines.map(({ kind, coordinates }) => ({
      type: 'Feature',
      properties: { kind },
      geometry: { type: 'LineString', coordinates },
    })),
  };
}

function kindOf(truth: Truth, edge: number): Kind | undefined {
  if (truth.isCoast(edge)) return 'coast';
  return (truth.across(edge) ?? -1) > edge ? 'border' : undefined;
}
