import { type FigureRules, propertiesReadBy } from '../base/figure-rules.ts';
import { NO_ZOOMS } from '../base/zoom-set.ts';
import { type LayerCensus, shapeCountOf } from './layer-census.ts';
import type { Scheme } from './scheme.ts';

const counted = (count: number, noun: string): string =>
  `${count.toLocaleString('en-US')} ${noun}${count === 1 ? '' : 's'}`;

/** A sentence for each way in which the data does not fit the rules. */
export function ruleWarningsOf({ layers, rules }: Scheme, censuses: LayerCensus[]): string[] {
  const warnings: string[] = [];
  /** By property and use: whether any layer has it. A rule for all layers need not fit each of them. */
  const isFound = new Map<string, boolean>();
  rules.forEach((ofLayer, layer) => {
    const { counts, properties } = censuses[layer];
    const place = `layer "${layers[layer].name}"`;
    propertiesReadBy(ofLayer).forEach((name, n) => {
      const level = ofLayer.levels.find(({ key }) => key === name);
      const absence = `no ${level ? 'polygon or line' : 'feature'} has the property "${name}", which ${flagThatReads(ofLayer, name)} names`;
      const isThere = level ? level.zooms !== NO_ZOOMS : properties[n].counts.some(Boolean);
      isFound.set(absence, isFound.get(absence) || isThere);

      const keyless = level && isThere ? shapeCountOf(counts) - shapeCountOf(properties[n].counts) : 0;
      if (keyless > 0)
        warnings.push(
          `${place} has ${counted(keyless, 'feature')} with no "${name}", dissolved as one group; give such features a value, or filter them out`,
        );
      const { unusable } = properties[n];
      if (unusable > 0)
        warnings.push(
          `${place} has ${counted(unusable, 'feature')} whose "${name}" is no number, and is not aggregated; convert it with --set and "to-number"`,
        );
    });
  });
  return [...warnings, ...[...isFound].flatMap(([absence, found]) => (found ? [] : `${absence}; check its spelling`))];
}

function flagThatReads({ levels, rank, mergeBy }: FigureRules, name: string): string {
  if (levels.some(({ key }) => key === name)) return '--dissolve';
  return name === rank ? '--rank' : name === mergeBy ? '--merge-by' : '--aggregate';
}

/** A sentence for each rule that gives up part of the promise. */
export function ruleConcessionsOf({ layers, rules }: Scheme, censuses: LayerCensus[]): string[] {
  return rules.flatMap(({ minSquarePixels, minLengthPixels, spacingPixels, clusterPixels }, layer) => {
    const [, points, lines, polygons] = censuses[layer].counts;
    const losses = [
      polygons && minSquarePixels && `faces under ${minSquarePixels} square pixels are merged`,
      lines && minLengthPixels && `lines under ${minLengthPixels} pixels are left out`,
      points && spacingPixels && `points are thinned to ${spacingPixels} pixels apart before the last zoom`,
      points && clusterPixels && `points within ${clusterPixels} pixels are clustered before the last zoom`,
    ].filter(Boolean);
    return losses.length > 0 ? `In layer "${layers[layer].name}", ${losses.join(', and ')}.` : [];
  });
}
