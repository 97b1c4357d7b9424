import type { CheckedOptions } from '../../base/options.ts';
import { ALL_ZOOMS, type ZoomSet } from '../../base/zoom-set.ts';
import { AttributesBuilder } from '../../source/attributes.ts';
import { LINE, POINT, POLYGON } from '../../source/source.ts';
import { marginOf, worldCopies } from '../../source/world-copies.ts';
import { ShapesBuilder } from '../arcs/shapes.ts';
import type { Topology } from '../topology.ts';
import { withIndex } from '../topology.ts';
import { bordersOf } from './borders.ts';
import type { DerivedFeature } from './derived-feature.ts';
import { labelsOf } from './labels.ts';

/** The borders or the labels of a layer's polygons. Layers are given by their numbers. */
export type DerivedLayer = { layer: number; parent: number; zooms: ZoomSet } & (
  | { kind: 'borders'; properties: readonly string[] }
  | { kind: 'labels'; properties?: readonly string[] }
);

/** A piece of a source has its own way to find a shared layer's borders, since some neighbours lie in other pieces. */
export type FindBorders = (parent: number, properties: readonly string[]) => DerivedFeature[];

/** Adds the features of these layers, which the topology lists already. */
export function withDerivedFeatures(
  topology: Topology,
  derived: DerivedLayer[],
  options: CheckedOptions,
  findBorders?: FindBorders,
): Topology {
  if (derived.length === 0) return topology;
  const featuresOf = (layer: DerivedLayer): DerivedFeature[] => {
    const polygons = polygonsOf(topology, layer.parent);
    if (layer.kind === 'labels') return labelsOf(topology, polygons, layer.properties);
    // Independent polygons have no neighbours, in this piece or another.
    return findBorders && !topology.layers[layer.parent].independent
      ? findBorders(layer.parent, layer.properties)
      : bordersOf(topology, polygons, layer.properties);
  };
  const byLayer = derived.map((layer) => ({ layer: layer.layer, features: featuresOf(layer) }));
  return append(topology, byLayer, marginOf(options));
}

/** The polygons of a layer that have something to draw. */
export function polygonsOf({ featureLayer, featureType, shapes: { featureStart } }: Topology, layer: number): number[] {
  const isPolygon = (f: number): boolean =>
    featureLayer[f] === layer && featureType[f] === POLYGON && featureStart[f + 1] > featureStart[f];
  return [...featureType.keys()].filter(isPolygon);
}

function append(
  topology: Topology,
  byLayer: { layer: number; features: DerivedFeature[] }[],
  margin: number,
): Topology {
  const added = byLayer.flatMap(({ features }) => features);
  const typeOf = ({ point }: DerivedFeature): number => (point ? POINT : LINE);
  const attributes = new AttributesBuilder();
  const shapes = new ShapesBuilder(topology.arcs, topology.shapes, topology.featureType.length + added.length);
  attributes.addAll(topology.attributes);
  topology.featureType.forEach((type, feature) => {
    shapes.copyFeature(topology.shapes, feature, type);
  });
  for (const feature of added) {
    const { id, properties, lines = [], point } = feature;
    attributes.add(id, properties);
    for (const line of lines) shapes.addPath(line, 0, line.length, 0);
    for (const [x, y] of point ? worldCopies(point, [...point, ...point], margin) : []) shapes.addPoint(x, y);
    shapes.endFeature(typeOf(feature));
  }
  const addedLayers = byLayer.flatMap(({ layer, features }) => features.map(() => layer));
  return withIndex({
    ...topology,
    attributes: attributes.finish(),
    featureLayer: Int32Array.from([...topology.featureLayer, ...addedLayers]),
    featureType: Int32Array.from([...topology.featureType, ...added.map(typeOf)]),
    featureZooms: Int32Array.from([...topology.featureZooms, ...added.map(() => ALL_ZOOMS)]),
    origins: Int32Array.from(added, ({ origin }) => origin),
    shapes: shapes.finish(),
  });
}
