import type { Layer } from '../attributes.ts';
import type { FeatureOptions } from './options.ts';
import { mergedOnlyProperties } from './recomputed.ts';

/** A warning for each layer and each kept property that the options name and the data lacks: most likely a typo. */
export function unmatchedNames(options: FeatureOptions, layers: Layer[]): string[] {
  const mergedOnly = mergedOnlyProperties(options);
  const ofInput = (names: readonly string[] = []): string[] => names.filter((name) => !mergedOnly.has(name));
  const warnings = [
    ...missingProperties(ofInput(options.include), layers, ''),
    ...undroppedLists(options.exclude, layers),
  ];
  for (const [name, { include, from }] of Object.entries(options.layers ?? {})) {
    const layer = layers.find((known) => known.name === name);
    const names = layers.map((known) => known.name).join(', ');
    if (layer) warnings.push(...missingProperties(ofInput(include), [layer], ` in layer "${name}"`));
    else if (from === undefined)
      warnings.push(`the options of layer "${name}" were not used, as the layers are ${names}`);
  }
  return warnings;
}

function missingProperties(names: string[], layers: Layer[], where: string): string[] {
  return names
    .filter((name) => !layers.some(({ fields }) => Object.hasOwn(fields, name)))
    .map((name) => `the property "${name}" was to be kept, but no feature${where} has it${listHint(name, '-y')}`);
}

/** A dropped property is in no layer, so a typo shows only where it is a list of properties that are still there. */
function undroppedLists(names: readonly string[] = [], layers: Layer[]): string[] {
  const isThere = (name: string): boolean => layers.some(({ fields }) => Object.hasOwn(fields, name.trim()));
  return names
    .filter((name) => name.includes(',') && name.split(',').some(isThere))
    .map((name) => `"${name}" was taken for the name of one property to drop${listHint(name, '-x')}`);
}

function listHint(name: string, flag: string): string {
  const flags = name.split(',').map((part) => `${flag} ${part.trim()}`);
  return flags.length > 1 ? `; for several, repeat the flag: ${flags.join(' ')}` : '';
}
