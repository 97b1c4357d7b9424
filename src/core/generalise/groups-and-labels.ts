import type { FigureRules } from '../base/figure-rules.ts';
import type { Attributes } from '../source/attributes.ts';
import { columnOf, idOfGroup } from '../source/columns.ts';
import { polygonsOf } from '../topology/derived/derived-layers.ts';
import { innermostPoint } from '../topology/derived/labels.ts';
import { type Topology, workingsOf } from '../topology/topology.ts';

/** Adds what holds for a feature at every zoom: its group at each level, and its label's place. `rules` are by layer. */
export function withGroupsAndLabels<Given extends Topology>(topology: Given, rules: FigureRules[]): Given {
  const { featureLayer } = topology;
  const labelPoints = new Float64Array(rules.some(({ labels }) => labels) ? 2 * featureLayer.length : 0).fill(
    Number.NaN,
  );
  rules.forEach(({ labels }, layer) => {
    for (const polygon of labels ? polygonsOf(topology, layer) : [])
      labelPoints.set(innermostPoint(topology, polygon), 2 * polygon);
  });
  return { ...topology, levelGroups: levelGroupsOf(workingsOf(topology), featureLayer, rules), labelPoints };
}

export function levelGroupsOf(workings: Attributes, featureLayer: Int32Array, rules: FigureRules[]): Float64Array[] {
  return Array.from({ length: Math.max(0, ...rules.map(({ levels }) => levels.length)) }, (_, level) => {
    const keys = rules.map(({ levels }) => levels[level]?.key);
    const columns = keys.map((key) => columnOf(workings, key));
    return Float64Array.from(featureLayer, (layer, feature) =>
      keys[layer] === undefined ? Number.NaN : idOfGroup(keys[layer], columns[layer](feature)),
    );
  });
}
