import type { Layer } from '../attributes.ts';
import type { FeatureOptions } from './options.ts';

/** A warning for each layer and each kept property that the options name and the data lacks: most likely a typo. */
export function unmatchedNames(options: FeatureOptions, layers: Layer[]): string[] {
  const warnings = missingProperties(options.include, layers, '');
  for (const [name, { include }] of Object.entries(options.layers ?? {})) {
    const layer = layers.find((known) => known.name === name);
    const names = layers.map((known) => known.name).join(', ');
    if (layer) warnings.push(...missingProperties(include, [layer], ` in layer "${name}"`));
    else warnings.push(`the options of layer "${name}" were not used, as the layers are ${names}`);
  }
  return warnings;
}

function missingProperties(names: readonly string[] = [], layers: Layer[], where: string): string[] {
  return names
    .filter((name) => !layers.some(({ fields }) => Object.hasOwn(fields, name)))
    .map((name) => `the property "${name}" was to be kept, but no feature${where} has it`);
}
