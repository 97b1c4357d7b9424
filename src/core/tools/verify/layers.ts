// Which layers are held to which points of the promise.

import type { Layer } from '../../source/attributes.ts';
import { chosenIndependence } from '../../topology/independence.ts';
import { POINTS, type PromisePoint, type Total, type UncheckedLayer } from './checks/report.ts';

const GIVEN_UP: PromisePoint[] = ['Shared', 'Untangled', 'Points stay'];

/** A layer as a tileset's metadata lists it. */
export interface ListedLayer {
  id: string;
  independent?: unknown;
  fields?: unknown;
}

/** The metadata may be any tiler's, or none. */
export function listedLayers({ vector_layers: layers }: Record<string, unknown>): ListedLayer[] {
  return Array.isArray(layers) ? layers.filter((layer) => typeof layer?.id === 'string') : [];
}

/**
 * Marks the source's layers that are independent: by choice, or else by the metadata. A layer that is not listed may have
 * become any of those that the source does not have, so it is independent if they all are.
 */
export function markIndependent(
  layers: Layer[],
  listed: ListedLayer[],
  choices: Parameters<typeof chosenIndependence>[0],
): Layer[] {
  const known = new Set([...layers.map(({ name }) => name), ...derivedNamesOf(layers)]);
  const renamed = listed.filter(({ id }) => !known.has(id));
  return layers.map((layer) => {
    const namesake = listed.find(({ id }) => id === layer.name);
    const drawnAs = namesake ? [namesake] : renamed;
    const isListedSo = drawnAs.length > 0 && drawnAs.every(({ independent }) => independent === true);
    return (chosenIndependence(choices, layer.name) ?? isListedSo) ? { ...layer, independent: true } : layer;
  });
}

/** What `borders` and `labels` would call their layers. Those have no source to be checked against. */
export function derivedNamesOf(layers: Layer[]): Set<string> {
  const names = layers.map(({ name }) => name);
  return new Set(
    names.flatMap((name) => [`${name}-borders`, `${name}-labels`]).filter((name) => !names.includes(name)),
  );
}

/** The points that at least one layer is held to. */
export function pointsChecked(layers: Layer[], totals: Total[]): PromisePoint[] {
  const areAllIndependent = layers.length > 0 && layers.every(({ independent }) => independent);
  return POINTS.filter((point) =>
    point === 'Totals' ? totals.some(({ tiles }) => tiles) : !(areAllIndependent && GIVEN_UP.includes(point)),
  );
}

export function uncheckedLayers(layers: Layer[], listed: ListedLayer[]): UncheckedLayer[] {
  const derivedNames = derivedNamesOf(layers);
  const independent = layers.filter((layer) => layer.independent);
  const derived = listed.filter(({ id }) => derivedNames.has(id));
  return [
    ...independent.map(({ name }): UncheckedLayer => ({ layer: name, reason: 'independent', points: [...GIVEN_UP] })),
    ...derived.map(
      ({ id }): UncheckedLayer => ({
        layer: id,
        reason: 'derived',
        points: POINTS.filter((point) => point !== 'Totals'),
      }),
    ),
  ];
}
