// Polygons that fit exactly, each in a colour of its own, round two places where tiles meet at every zoom from 3.
import { readFileSync } from 'node:fs';
import { feature as featuresOfTopology } from 'topojson-client';
import { seeded } from '../support/shapes.js';

const LATITUDE_OF_TILE_EDGE = (Math.atan(Math.sinh(Math.PI / 4)) * 180) / Math.PI;

export const PLACES = { counties: [-90, LATITUDE_OF_TILE_EDGE], jigsaw: [45, 0] };

/** Feature n has the colour n + 1, which leaves black to the background. */
export function colouredCoverages() {
  const features = [...counties(PLACES.counties), ...jigsaw(PLACES.jigsaw)].map((geometry, n) => ({
    type: 'Feature',
    properties: { colour: `#${(n + 1).toString(16).padStart(6, '0')}` },
    geometry,
  }));
  return { type: 'FeatureCollection', features };
}

/** Real borders, from the US Census Bureau by way of us-atlas. */
function counties([longitude, latitude]) {
  const atlas = JSON.parse(readFileSync('node_modules/us-atlas/counties-10m.json', 'utf8'));
  const isNear = ([x, y]) => Math.abs(x - longitude) < 8 && Math.abs(y - latitude) < 6;
  return featuresOfTopology(atlas, atlas.objects.counties)
    .features.map(({ geometry }) => geometry)
    .filter(({ type, coordinates }) => coordinates.flat(type === 'Polygon' ? 1 : 2).some(isNear));
}

/** A grid whose borders wander at every scale down to a pixel of zoom 8. Each piece has an enclave. */
function jigsaw([longitude, latitude], piecesAcross = 10, pieceDegrees = 0.8) {
  const random = seeded(3);
  const jitter = () => random() - 0.5;
  const grid = (size, make) =>
    Array.from({ length: size }, (_, i) => Array.from({ length: size }, (_, j) => make(i, j)));
  const offset = (step) => (step - piecesAcross / 2 + jitter() / 5) * pieceDegrees;
  const corners = grid(piecesAcross + 1, (i, j) => [longitude + offset(i), latitude + offset(j)]);

  /** From a to b, both included, with the middle of each stretch pushed aside. */
  function wander(a, b, depth = 8) {
    if (depth === 0) return [a, b];
    const push = jitter() * 0.4;
    const middle = [(a[0] + b[0]) / 2 + push * (b[1] - a[1]), (a[1] + b[1]) / 2 - push * (b[0] - a[0])];
    return [...wander(a, middle, depth - 1), ...wander(middle, b, depth - 1).slice(1)];
  }
  const eastward = grid(piecesAcross + 1, (i, j) => i < piecesAcross && wander(corners[i][j], corners[i + 1][j]));
  const northward = grid(piecesAcross + 1, (i, j) => j < piecesAcross && wander(corners[i][j], corners[i][j + 1]));
  const ringOf = (...borders) => [borders[0][0], ...borders.flatMap((border) => border.slice(1))];

  return grid(piecesAcross, (i, j) => {
    const shell = ringOf(
      eastward[i][j],
      northward[i + 1][j],
      eastward[i][j + 1].toReversed(),
      northward[i][j].toReversed(),
    );
    const [x, y] = corners[i][j];
    const [a, b, c] = [
      [0.35, 0.35],
      [0.65, 0.4],
      [0.5, 0.65],
    ].map(([u, v]) => [x + u * pieceDegrees, y + v * pieceDegrees]);
    const enclave = ringOf(wander(a, b, 6), wander(b, c, 6), wander(c, a, 6));
    return [[shell, enclave.toReversed()], [enclave]].map((coordinates) => ({ type: 'Polygon', coordinates }));
  }).flat(2);
}
