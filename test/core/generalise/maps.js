import { indexOf } from '../../support/promise.js';
import { box, HOME, polygon } from '../../support/shapes.js';

export const having = (feature, properties, id) => ({ ...feature, properties, id });

/** Strips side by side, 40 pixels high, from pairs of a width and properties. Their ids count from 0. */
export function strips(...given) {
  let left = 100;
  return given.map(([width, properties], id) => {
    left += width;
    return having(polygon(box(left - width, 100, left, 140)), properties, id);
  });
}

/** The features that a zoom draws near the home tile's shapes. Deeper than that tile's zoom, they may come twice. */
export function featuresAt(index, zoom) {
  const scale = 2 ** (zoom - HOME.z);
  const features = [];
  for (let x = Math.floor(HOME.x * scale); x < (HOME.x + 1) * scale; x++) {
    for (let y = Math.floor(HOME.y * scale); y < (HOME.y + 1) * scale; y++) {
      features.push(...(index.getTile(zoom, x, y)?.features ?? []));
    }
  }
  return features;
}

export const adviceOf = (features, options) => indexOf(features, options).info.advice;
