import type { Feature, FeatureCollection } from 'geojson';
import type { Position } from '../model.ts';
import { toPosition } from '../projection.ts';
import type { Truth } from './truth.ts';

type Kind = 'border' | 'coast';

/**
 * The source's outlines as lines: each shared border once, and the coasts, which have a polygon on one side only. Each
 * coast has a point too, which stands for it at the zooms where it is too short to be drawn as a line.
 */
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
  const features = lines.flatMap(({ kind, coordinates }): Feature[] => {
    const line: Feature = { type: 'Feature', properties: { kind }, geometry: { type: 'LineString', coordinates } };
    return kind === 'border' ? [line] : [line, { ...line, geometry: { type: 'Point', coordinates: coordinates[0] } }];
  });
  return { type: 'FeatureCollection', features };
}

function kindOf(truth: Truth, edge: number): Kind | undefined {
  if (truth.isCoast(edge)) return 'coast';
  return (truth.across(edge) ?? -1) > edge ? 'border' : undefined;
}
