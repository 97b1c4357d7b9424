import type { Settings } from '../../base/options.ts';
import { hasZoom } from '../../base/zoom-set.ts';
import { dependsOnPixel, type Scheme } from '../../generalise/scheme.ts';
import { type Precision, precisionAt } from '../../simplify/precision.ts';

/** Parts the zooms into views: runs of them that show the same features, and so are made from the same arcs. */
export function viewsOf({ zoomSets, rules }: Scheme, { minZoom, maxZoom }: Settings): number[][] {
  const sets = [...zoomSets, ...rules.flatMap(({ levels }) => levels.map(({ zooms }) => zooms))];
  const views: number[][] = [];
  for (let zoom = minZoom; zoom <= maxZoom; zoom++) {
    const isNew =
      zoom === minZoom ||
      rules.some(dependsOnPixel) ||
      sets.some((set) => hasZoom(set, zoom) !== hasZoom(set, zoom - 1));
    if (isNew) views.push([]);
    views[views.length - 1].push(zoom);
  }
  return views;
}

export function precisionsOf(zooms: number[], settings: Settings): Map<number, Precision> {
  return new Map(zooms.map((zoom) => [zoom, precisionAt(zoom, settings)]));
}
