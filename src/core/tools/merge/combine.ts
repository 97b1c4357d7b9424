import { LayerBuilder } from '../layers/layer-builder.ts';
import { pathsOf } from '../layers/paths.ts';
import type { TileLayer } from '../layers/tile-layer.ts';

/** Coordinates up to twice this, and the steps between them, fit in MVT's 32 bits. */
const MOST_EXTENT = 2 ** 27;

/**
 * Makes one layer of all that have the same name, with their features in the order given. Its extent is the least common
 * multiple of theirs, so no vertex moves. Throws if that is too large.
 */
export function combineLayers(layers: TileLayer[]): TileLayer[] {
  if (layers.length < 2) return layers;
  const byName = new Map<string, TileLayer[]>();
  for (const layer of layers) byName.set(layer.name, [...(byName.get(layer.name) ?? []), layer]);
  return [...byName.values()].map((namesakes) => (namesakes.length === 1 ? namesakes[0] : union(namesakes)));
}

function union(layers: TileLayer[]): TileLayer {
  const [{ name }] = layers;
  const extents = [...new Set(layers.map(({ extent }) => extent))];
  const extent = extents.reduce((a, b) => (a / greatestDivisor(a, b)) * b);
  if (extent > MOST_EXTENT) {
    throw new Error(
      `layer "${name}" has the extents ${extents.join(' and ')}, which no grid holds; rename one with -R`,
    );
  }
  const builder = new LayerBuilder();
  for (const layer of layers) {
    const copyTags = builder.tagCopier(layer);
    for (const feature of layer.features) {
      const tags = copyTags(feature.tags);
      if (layer.extent === extent) builder.add(feature, tags);
      else builder.addPaths(feature.id, feature.type, pathsOf(feature, extent / layer.extent), tags);
    }
  }
  // Version 2 promises more of its rings than version 1 does.
  return builder.finish({ name, extent, version: Math.min(...layers.map(({ version }) => version)) });
}

function greatestDivisor(a: number, b: number): number {
  return b === 0 ? a : greatestDivisor(b, a % b);
}
