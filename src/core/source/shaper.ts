import type { CheckedOptions } from '../base/options.ts';
import type { CheckedFeature } from './geojson/check-feature.ts';
import type { JoinReport } from './join-report.ts';
import type { Source } from './source.ts';
import { SourceBuilder } from './source-builder.ts';

/** Checked GeoJSON in degrees, layer by layer. */
export type LayerFeatures = [layer: string, features: CheckedFeature[]][];

export interface Shaped {
  source: Source;
  /** By feature that was given: where those that it became end in the source. It may become none, or several. */
  featureEnds: number[];
  joins: JoinReport[];
  warnings: string[];
}

/** Takes features in memory through the feature options, and projects them. */
export interface Shaper {
  all(data: LayerFeatures): Shaped;
  /** The same for a few features of what `all` was last given, or new ones. Their source starts with these `layers`. */
  some(data: LayerFeatures, layers: string[]): Shaped;
}

/** For features that no option shapes. */
export function plainShaper(settings: CheckedOptions): Shaper {
  const some = (data: LayerFeatures, layers: string[]): Shaped => {
    const builder = new SourceBuilder(settings);
    return project(data, layers, builder, (feature, layer) => builder.add(builder.layer(layer), feature));
  };
  return { all: (data) => some(data, []), some };
}

/** `add` hands a feature on to the builder. */
export function project(
  data: LayerFeatures,
  layers: string[],
  builder: SourceBuilder,
  add: (feature: CheckedFeature, layer: string) => void,
): Shaped {
  const featureEnds: number[] = [];
  for (const layer of layers) builder.layer(layer);
  for (const [layer, features] of data) {
    builder.layer(layer);
    for (const feature of features) {
      add(feature, layer);
      featureEnds.push(builder.size.features);
    }
  }
  return { source: builder.finish(), featureEnds, joins: [], warnings: [] };
}
