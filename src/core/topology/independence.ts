import type { TileOptions } from '../base/options.ts';
import type { Layer } from '../source/attributes.ts';
import { type SourceParts, sampleCrossings } from './crossing-sample.ts';

type Choices = Pick<TileOptions, 'independent' | 'layers'>;

/** Fewer crossings than this are joined in under a second, so a small layer keeps the whole promise whatever it is. */
const FEW_CROSSINGS = 50_000;

/**
 * A coverage whose polygons were digitised one by one crosses itself several times round each corner. Those crossings are
 * left out. The others come to about half as many as it has edges, so it stays shared.
 */
const CORNER_SHARE = 1 / 10;

/** What the user has chosen for a layer, if anything. */
export function chosenIndependence({ independent, layers = {} }: Choices, layer: string): boolean | undefined {
  return (Object.hasOwn(layers, layer) ? layers[layer]?.independent : undefined) ?? independent;
}

/** Marks the layers that are independent: by choice, or because crossings would more than double their vertices. */
export function settleIndependence(layers: Layer[], parts: SourceParts, choices: Choices): Layer[] {
  return layers.map((layer, number) => {
    const isIndependent = chosenIndependence(choices, layer.name) ?? crossesTooOften(parts, number);
    return isIndependent ? { ...layer, independent: true } : layer;
  });
}

function crossesTooOften(parts: SourceParts, layer: number): boolean {
  const enough = (edges: number): number => Math.max(edges, FEW_CROSSINGS);
  const { edges, crossings } = sampleCrossings(parts, {
    takesLayer: (other) => other === layer,
    endShare: CORNER_SHARE,
    enough,
  });
  return crossings > enough(edges);
}
