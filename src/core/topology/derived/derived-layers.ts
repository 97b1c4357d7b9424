import { DovetileError } from '../../base/errors.ts';
import { figureRulesFor } from '../../base/figure-rules.ts';
import type { CheckedOptions } from '../../base/options.ts';
import { MAX_ZOOM, zoomsIn } from '../../base/zoom-set.ts';
import { AttributesBuilder, type Layer } from '../../source/attributes.ts';
import { LINE, POINT, POLYGON } from '../../source/source.ts';
import { marginOf, worldCopies } from '../../source/world-copies.ts';
import { ShapesBuilder } from '../arcs/shapes.ts';
import type { Topology } from '../topology.ts';
import { withIndex } from '../topology.ts';
import { bordersOf } from './borders.ts';
import type { DerivedFeature } from './derived-feature.ts';
import { labelsOf } from './labels.ts';

/** What derived layers are made from. A piece of a source has its own answers, since some lie in other pieces. */
export interface DerivedScope {
  /** The layers that have polygons, in order. */
  layers: number[];
  bordersOf(layer: number): DerivedFeature[];
}

interface DerivedLayer extends Pick<Layer, 'name' | 'independent'> {
  features: DerivedFeature[];
}

/** Adds the layers `NAME-borders` and `NAME-labels` for each layer with polygons, where the options ask for them. */
export function withDerivedLayers(topology: Topology, options: CheckedOptions, scope?: DerivedScope): Topology {
  const { borders, labels } = figureRulesFor(options);
  if (!borders && !labels) return topology;
  const derived: DerivedLayer[] = [];
  topology.layers.forEach(({ name, independent }, layer) => {
    const polygons = polygonsOf(topology, layer);
    if (!(scope ? scope.layers.includes(layer) : polygons.length > 0)) return;
    if (borders) {
      // Independent polygons have no neighbours, in this piece or another.
      const features =
        scope && !independent ? scope.bordersOf(layer) : bordersOf(topology, polygons, borders.properties);
      derived.push({ name: `${name}-borders`, features, independent });
    }
    if (labels) derived.push({ name: `${name}-labels`, features: labelsOf(topology, polygons) });
  });
  for (const { name } of derived) {
    if (!topology.layers.some((layer) => layer.name === name)) continue;
    throw new DovetileError(
      'BAD_OPTION',
      `the input has a layer "${name}" already; rename it to make room for the new one`,
    );
  }
  return derived.length > 0 ? append(topology, derived, marginOf(options)) : topology;
}

/** The polygons of a layer that have something to draw. */
export function polygonsOf({ featureLayer, featureType, shapes: { featureStart } }: Topology, layer: number): number[] {
  const isPolygon = (f: number): boolean =>
    featureLayer[f] === layer && featureType[f] === POLYGON && featureStart[f + 1] > featureStart[f];
  return [...featureType.keys()].filter(isPolygon);
}

/** Which polygon first has a property depends on how the source is divided, so a derived layer lists them by name. */
export function withFieldsInOrder(layer: Layer): Layer {
  return { ...layer, fields: Object.fromEntries(Object.entries(layer.fields).sort(([a], [b]) => (a < b ? -1 : 1))) };
}

function append(topology: Topology, derived: DerivedLayer[], margin: number): Topology {
  const added = derived.flatMap(({ features }) => features);
  const typeOf = ({ point }: DerivedFeature): number => (point ? POINT : LINE);
  const layers = [...topology.layers];
  const featureLayer = [...topology.featureLayer];
  const attributes = new AttributesBuilder();
  const shapes = new ShapesBuilder(topology.arcs, topology.shapes, featureLayer.length + added.length);
  attributes.addAll(topology.attributes);
  topology.featureType.forEach((type, feature) => {
    shapes.copyFeature(topology.shapes, feature, type);
  });

  for (const { name, features, independent } of derived) {
    const layer: Layer = {
      name,
      fields: Object.create(null),
      minZoom: MAX_ZOOM,
      maxZoom: 0,
      ...(independent && { independent }),
    };
    for (const feature of features) {
      const { id, properties, lines = [], point } = feature;
      featureLayer.push(layers.length);
      attributes.add(id, properties, layer);
      layer.minZoom = Math.min(layer.minZoom, feature.minZoom);
      layer.maxZoom = Math.max(layer.maxZoom, feature.maxZoom);
      for (const line of lines) shapes.addPath(line, 0, line.length, 0);
      const copies = point ? worldCopies(point, [...point, ...point], margin) : [];
      for (const [x, y] of copies) shapes.addPoint(x, y);
      shapes.endFeature(typeOf(feature));
    }
    layers.push(withFieldsInOrder(layer));
  }
  return withIndex({
    layers,
    attributes: attributes.finish(),
    featureLayer: Int32Array.from(featureLayer),
    featureType: Int32Array.from([...topology.featureType, ...added.map(typeOf)]),
    featureZooms: Int32Array.from([...topology.featureZooms, ...added.map(zoomsIn)]),
    origins: Int32Array.from(added.flatMap((feature) => feature.origins)),
    arcs: topology.arcs,
    shapes: shapes.finish(),
  });
}
