import type { Attributes, Layer } from '../source/attributes.ts';
import type { Source } from '../source/source.ts';
import { withoutWorkings } from '../source/workings.ts';
import type { Arcs } from './arcs/arcs.ts';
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
export interface TopologyData extends Features {
  arcs: SheetArcs;
  shapes: Shapes;
}

/** All that a topology knows of its features but their shapes. */
export interface Features extends Pick<Source, 'featureLayer' | 'featureType' | 'featureZooms'> {
  layers: Layer[];
  attributes: Attributes;
  /** The source's attributes, where they have working values too. */
  workings?: Attributes;
  /** For each level of dissolving, by feature: the id of its group there, or NaN if its layer lacks the level. */
  levelGroups: Float64Array[];
  /** By feature: x and y of its label, where that has been found already, or else NaN. It may be empty. */
  labelPoints: Float64Array;
  /** Borders and labels come last among the features. This has the polygon that each is made from. */
  origins: Int32Array;
}

/** Nodes the paths and cuts them into arcs. A piece of a source is told of the `foreign` paths that touch it. */
export function buildTopology(source: Source, foreign?: Paths): Topology {
  const arcs = cutSheets(source, { arcsOf: nodedArcsOf, foreign });
  const { layers, attributes, featureLayer, featureType, featureZooms } = source;
  const forTiles = withoutWorkings(attributes);
  return withIndex({
    layers,
    attributes: forTiles,
    workings: forTiles === attributes ? undefined : attributes,
    featureLayer,
    featureType,
    featureZooms,
    levelGroups: [],
    labelPoints: new Float64Array(0),
    origins: new Int32Array(0),
    arcs,
    shapes: shapesOf(source, arcs),
  });
}

export function workingsOf({ workings, attributes }: Features): Attributes {
  return workings ?? attributes;
}

export function nodedArcsOf(paths: Paths): Arcs {
  return node(cut(paths));
}

/** The index starts empty, unless it is given the `tables` of another thread's. */
export function withIndex<Data extends TopologyData>(data: Data, tables?: IndexTables): Data & Topology {
  return { ...data, index: new TopologyIndex(data.arcs, data.shapes, tables) };
}

/** The number of the first feature that is a border or a label. */
export function firstDerivedOf({ featureType, origins }: Features): number {
  return featureType.length - origins.length;
}
