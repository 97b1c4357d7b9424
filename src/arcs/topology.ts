import { node } from '../noding/node.ts';
import type { Attributes, Layer } from '../project/attributes.ts';
import type { Source } from '../project/source.ts';
import type { Arcs } from './arcs.ts';
import { cut, pathsOf } from './cut.ts';
import { type Shapes, ShapesBuilder } from './shapes.ts';
import { shapesOf } from './source-shapes.ts';

/** All layers over one planar set of arcs: everything that a zoom is made from. */
export interface Topology {
  layers: Layer[];
  attributes: Attributes;
  featureLayer: Int32Array;
  featureType: Int32Array;
  featureZooms: Uint8Array;
  arcs: Arcs;
  shapes: Shapes;
}

export function topologyOf(source: Source): Topology {
  const arcs = node(cut(pathsOf(source)));
  const { layers, attributes, featureLayer, featureType, featureZooms } = source;
  return { layers, attributes, featureLayer, featureType, featureZooms, arcs, shapes: shapesOf(source, arcs) };
}

/** The same, with no shape for the features that this zoom does not show. */
export function topologyAt(zoom: number, topology: Topology): Topology {
  const { arcs, shapes, featureType, featureZooms } = topology;
  const isShown = (feature: number): boolean =>
    featureZooms[2 * feature] <= zoom && zoom <= featureZooms[2 * feature + 1];
  if (featureType.every((_, feature) => isShown(feature))) return topology;
  const shown = new ShapesBuilder(arcs, shapes, featureType.length);
  featureType.forEach((type, feature) => {
    if (isShown(feature)) shown.copyFeature(shapes, feature, type);
    else shown.endFeature(type);
  });
  return { ...topology, shapes: shown.finish() };
}
