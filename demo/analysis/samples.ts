import type { Feature, FeatureCollection, MultiPolygon, Polygon, Position } from 'geojson';
import { feature } from 'topojson-client';
import countiesUrl from 'us-atlas/counties-10m.json?url';
import countriesUrl from 'world-atlas/countries-10m.json?url';
import type { SampleName } from '../model.ts';

const URLS: Record<SampleName, string> = { counties: countiesUrl, countries: countriesUrl };

/**
 * The atlases are made for a globe, where a ring may jump across the antimeridian or go round a pole. geojson-vt
 * would smear those over the map, which is not the fault on show here: so jumps are undone, and Antarctica is left out.
 */
export async function loadSample(name: SampleName): Promise<Feature[]> {
  const response = await fetch(URLS[name]);
  if (!response.ok) throw new Error(`the ${name} could not be fetched (HTTP ${response.status}); reload the page`);
  const atlas = await response.json();
  const { features } = feature(atlas, atlas.objects[name]) as unknown as FeatureCollection<Polygon | MultiPolygon>;
  const places = features.filter(({ properties }) => properties?.name !== 'Antarctica');
  for (const { geometry } of places) {
    for (const ring of geometry.type === 'Polygon' ? geometry.coordinates : geometry.coordinates.flat()) unjump(ring);
  }
  return places;
}

function unjump(ring: Position[]): void {
  const jumps = ring.some(([longitude], i) => i > 0 && Math.abs(longitude - ring[i - 1][0]) > 180);
  if (jumps) for (const position of ring) if (position[0] < 0) position[0] += 360;
}
