import type { Attributes, Layer } from '../source/attributes.ts';
import type { Source } from '../source/source.ts';
import { cut } from './arcs/cut.ts';
import { cutSheets } from './arcs/cut-sheets.ts';
import type { Shapes } from './arcs/shapes.ts';
import type { SheetArcs } from './arcs/sheets.ts';
import { shapesOf } from './arcs/source-shapes.ts';
import type { Paths } from './arcs/weld.ts';
import { node } from './noding/node.ts';
import type { IndexTables } from './topology-index.ts';
import { TopologyIndex } from './topology-index.ts';

/** All layers over one set of arcs, planar on each sheet: everything that a zoom is made from. */
export interface Topology extends TopologyData {
  index: TopologyIndex;
}

/** What can be stored of a topology, or posted to another thread. */
export interface TopologyData {
  layers: Layer[];
  attributes: Attributes;
  featureLayer: Int32Array;
  featureType: Int32Array;
  featureZooms: Int32Array;
  /** Borders and labels come last among the features. This has the two polygons that each stands for. */
  origins: Int32Array;
  arcs: SheetArcs;
  shapes: Shapes;
}

/** Nodes the paths and cuts them into arcs. A piece of a source is told of the `foreign` paths that touch it. */
export function buildTopology(source: Source, foreign?: Paths): Topology {
  const arcs = cutSheets(source, { arcsOf: (paths) => node(cut(paths)), foreign });
  const { layers, attributes, featureLayer, featureType, featureZooms } = source;
  const features = { layers, attributes, featureLayer, featureType, featureZooms, origins: new Int32Array(0) };
  return withIndex({ ...features, arcs, shapes: shapesOf(source, arcs) });
}

/** The index starts empty, unless it is given the `tables` of another thread's. */
export function withIndex<Data extends TopologyData>(data: Data, tables?: IndexTables): Data & Topology {
  return { ...data, index: new TopologyIndex(data.arcs, data.shapes, tables) };
}

/** The number of the first feature that is a border or a label. */
export function firstDerivedOf({ featureType, origins }: Topology): number {
  return featureType.length - origins.length / 2;
}
