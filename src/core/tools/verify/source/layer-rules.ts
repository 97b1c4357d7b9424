import { type FigureOptions, type FigureRules, figureRulesFor } from '../../../base/figure-rules.ts';
import type { Value } from '../../../source/attributes.ts';
import { type Column, columnOf } from '../../../source/columns.ts';
import { mergedPropertiesStep } from '../../../source/features/merged-properties.ts';
import type { FeatureOptions } from '../../../source/features/options.ts';
import { recomputedIn } from '../../../source/features/recomputed.ts';
import { POINT, type Source } from '../../../source/source.ts';
import { remember } from '../measure/collections.ts';

export const MEMBER_COUNT = 'member_count';
export const POINT_COUNT = 'point_count';

/** The options that a tileset was built with, so far as they merge features or leave them out. */
export type BuiltWith = FeatureOptions & FigureOptions & { maxTileBytes?: number };

/** What the options come to for one layer of a source. Its levels are those that are not idle. */
export interface LayerRules extends FigureRules {
  /** The working values of a property. */
  column(property: string | undefined): Column;
  /** What the tiles get of the values of a feature that stands for several. */
  finish(values: Map<string, Value>, counts: readonly string[]): Record<string, Value>;
  /** The properties that change when a polygon takes in others. */
  changeable: string[];
  /** Whether all its points are at the same zooms. */
  hasSteadyPoints: boolean;
}

export function layerRulesOf(source: Source, options: BuiltWith): LayerRules[] {
  const { attributes, featureLayer, featureType, featureZooms } = source;
  const columns = new Map<string | undefined, Column>();
  const column = (property?: string): Column => remember(columns, property, () => columnOf(attributes, property));
  return source.layers.map(({ name }, layer) => {
    const rules = figureRulesFor(options, name);
    const hasKey = (key: string): boolean =>
      featureType.some((type, f) => type !== POINT && featureLayer[f] === layer && (column(key)(f) ?? '') !== '');
    const pointZooms = featureZooms.filter((_, f) => featureLayer[f] === layer && featureType[f] === POINT);
    return {
      ...rules,
      levels: rules.levels.filter(({ key }) => hasKey(key)),
      column,
      finish: mergedPropertiesStep(options, name),
      changeable: [
        MEMBER_COUNT,
        ...rules.aggregates.map(({ property }) => property),
        ...recomputedIn(options, name).map((set) => set.name),
      ],
      hasSteadyPoints: pointZooms.every((zooms) => zooms === pointZooms[0]),
    };
  });
}
