import type { Feature, Geometry } from 'geojson';
import { readGeoJson } from '../../src/core/source/geojson/read-geojson.ts';

/** Reads a visitor's file as the command line would, with the same messages. */
export async function readFile(file: File): Promise<Feature<Geometry | null>[]> {
  const features: Feature<Geometry | null>[] = [];
  await readGeoJson(chunksOf(file), file.name, { onFeature: (feature) => features.push(feature) });
  return features;
}

// Safari's streams cannot be iterated.
async function* chunksOf(file: File): AsyncIterable<Uint8Array> {
  const reader = file.stream().getReader();
  for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
}
