import { checkOptions } from '../../../../src/core/base/options.ts';
import { propertiesOf } from '../../../../src/core/source/attributes.ts';
import { ruledShaper } from '../../../../src/core/source/features/ruled-shaper.ts';
import { layerFeaturesOf } from '../../../../src/core/source/source-of-geojson.ts';

/** Points with these properties. */
export const towns = (...all) => ({
  type: 'FeatureCollection',
  features: all.map((properties, x) => ({
    type: 'Feature',
    properties,
    geometry: { type: 'Point', coordinates: [x, 0] },
  })),
});

/** The stored properties of all features and of those of each layer, with the reports and warnings. */
export function shaped(data, options) {
  const { source, joins, warnings } = ruledShaper(options, checkOptions()).all(layerFeaturesOf(data));
  const properties = Array.from(source.featureLayer, (_, feature) => propertiesOf(source.attributes, feature));
  const byLayer = Object.fromEntries(
    source.layers.map(({ name }, layer) => [name, properties.filter((_, f) => source.featureLayer[f] === layer)]),
  );
  return { source, properties, byLayer, joins, report: joins[0], warnings };
}
