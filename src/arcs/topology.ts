import { node } from '../noding/node.ts';
import type { Attributes, Layer } from '../project/attributes.ts';
import type { Source } from '../project/source.ts';
import type { Arcs } from './arcs.ts';
import { cut, pathsOf } from './cut.ts';
import { type Shapes, shapesOf } from './shapes.ts';

/** All layers over one planar set of arcs: everything that a zoom is made from. */
export interface Topology {
  layers: Layer[];
  attributes: Attributes;
  featureLayer: Int32Array;
  featureType: Int32Array;
  arcs: Arcs;
  shapes: Shapes;
}

export function topologyOf(source: Source): Topology {
  const arcs = node(cut(pathsOf(source)));
  const { layers, attributes, featureLayer, featureType } = source;
  return { layers, attributes, featureLayer, featureType, arcs, shapes: shapesOf(source, arcs) };
}
