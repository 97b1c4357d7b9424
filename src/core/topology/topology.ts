import type { Attributes, Layer } from '../source/attributes.ts';
import type { Source } from '../source/source.ts';
import type { Arcs } from './arcs/arcs.ts';
import { cut, pathsOf } from './arcs/cut.ts';
import type { Shapes } from './arcs/shapes.ts';
import { shapesOf } from './arcs/source-shapes.ts';
import { node } from './noding/node.ts';

/** All layers over one planar set of arcs: everything that a zoom is made from. */
export interface Topology {
  layers: Layer[];
  attributes: Attributes;
  featureLayer: Int32Array;
  featureType: Int32Array;
  featureZooms: Uint8Array;
  /** Borders and labels come last among the features. This has the two polygons that each stands for. */
  origins: Int32Array;
  arcs: Arcs;
  shapes: Shapes;
}

/** `onArcs` is told of the arcs as soon as they are cut, and again if noding changes them. */
export function buildTopology(source: Source, onArcs?: (arcs: Arcs) => void): Topology {
  const unnoded = cut(pathsOf(source));
  onArcs?.(unnoded);
  const arcs = node(unnoded);
  if (arcs !== unnoded) onArcs?.(arcs);
  const { layers, attributes, featureLayer, featureType, featureZooms } = source;
  return {
    layers,
    attributes,
    featureLayer,
    featureType,
    featureZooms,
    origins: new Int32Array(0),
    arcs,
    shapes: shapesOf(source, arcs),
  };
}

/** The number of the first feature that is a border or a label. */
export function firstDerivedOf({ featureType, origins }: Topology): number {
  return featureType.length - origins.length / 2;
}
