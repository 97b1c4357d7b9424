import type { CheckedOptions } from '../../base/options.ts';
import type { SourceGeometry } from '../../source/source.ts';
import { marginOf } from '../../source/world-copies.ts';
import { cut } from '../../topology/arcs/cut.ts';
import { cutSheets } from '../../topology/arcs/cut-sheets.ts';
import { shapesOf } from '../../topology/arcs/source-shapes.ts';
import type { Paths } from '../../topology/arcs/weld.ts';
import { type Features, firstDerivedOf, nodedArcsOf, type Topology, withIndex } from '../../topology/topology.ts';
import type { NumberedTopology, Regrouping } from './contribution.ts';
import { shownAttributesOf } from './shown-attributes.ts';
import { shownGeometryOf } from './shown-geometry.ts';

/** What a zoom shows of a topology's features, by its coordinates. They keep their numbers, and some have no paths. */
export interface ShownSource extends Features, SourceGeometry {
  needsNoding: boolean;
}

/** Cuts the arcs anew, so that junctions with what is gone cost no vertex. A piece is told of the `foreign` paths. */
export function recut(
  { xy, pathStart, featureStart, needsNoding, ...features }: ShownSource,
  foreign?: Paths,
): Topology {
  const geometry = { ...features, xy, pathStart, featureStart };
  const arcs = cutSheets(geometry, { arcsOf: needsNoding ? nodedArcsOf : cut, foreign });
  return withIndex({ ...features, arcs, shapes: shapesOf(geometry, arcs) });
}

/** Borders and labels are left out, since they are made anew from what is shown. */
export function shownSourceOf(
  topology: NumberedTopology,
  zoom: number,
  options: CheckedOptions,
  regrouping?: Regrouping,
): ShownSource {
  const count = firstDerivedOf(topology);
  const { layers, levelGroups } = topology;
  const { labelPoints, ...geometry } = shownGeometryOf(topology, zoom, marginOf(options), regrouping);
  const hasPaths = (feature: number): boolean => {
    const [first, end] = [geometry.featureStart[feature], geometry.featureStart[feature + 1]];
    return geometry.pathStart[end] > geometry.pathStart[first];
  };
  return {
    ...{ layers, levelGroups, labelPoints, origins: new Int32Array(0), ...geometry },
    featureLayer: topology.featureLayer.subarray(0, count),
    featureType: topology.featureType.subarray(0, count),
    featureZooms: topology.featureZooms.subarray(0, count),
    attributes: shownAttributesOf(topology, hasPaths, options, regrouping),
    needsNoding: regrouping?.choice.needsNoding ?? false,
  };
}
