import type { SampleName } from '../model.ts';
import type { Camera } from './address.ts';

/** Each opens just short of a whole zoom, where MapLibre shows a tile at its largest. */
export const SAMPLES: Record<SampleName, { title: string; camera: Camera }> = {
  counties: { title: 'US counties', camera: { center: [-90, 37.6], zoom: 3.98 } },
  countries: { title: 'world countries', camera: { center: [24, 45], zoom: 3.98 } },
};
