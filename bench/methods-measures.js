// Measures simplified features against their source, whichever program made them.
import { squaredDistance } from '../dist/core/base/predicates.js';
import { GROUND_METRES } from '../dist/core/tools/simplify-geojson/scales.js';

/**
 * `worstMetres` is the farthest that a source vertex lies from its feature's new outline, leaving out the rings that
 * are lost. `areaChange` is the mean over the polygons of the change in area, as a share of that area.
 */
export function compare(source, result) {
  if (result.length !== source.length) throw new Error(`${source.length} features became ${result.length}`);
  const figures = { vertices: 0, worstMetres: 0, ringsLost: 0 };
  const changes = [];
  source.forEach(({ geometry }, n) => {
    const [before, after] = [pathsOf(geometry), pathsOf(result[n].geometry)];
    const lost = before.length - after.length;
    // Those that are lost are taken to be the farthest, which favours the program that lost them.
    const errors = before.map((path) => errorOf(path, after)).sort((a, b) => b - a);
    figures.worstMetres = Math.max(figures.worstMetres, errors[Math.max(0, lost)] ?? 0);
    figures.ringsLost += Math.max(0, lost);
    for (const path of after) figures.vertices += path.length;
    const area = areaOf(geometry);
    if (area > 0) changes.push(Math.abs(areaOf(result[n].geometry) / area - 1));
  });
  return { ...figures, areaChange: changes.reduce((sum, change) => sum + change, 0) / (changes.length || 1) };
}

function pathsOf(geometry) {
  if (geometry?.type === 'GeometryCollection') return geometry.geometries.flatMap(pathsOf);
  const depth = { LineString: 0, MultiLineString: 1, Polygon: 1, MultiPolygon: 2 }[geometry?.type];
  return depth === undefined ? [] : [geometry.coordinates].flat(depth);
}

function errorOf(path, outline) {
  const edges = outline.flatMap((drawn) => drawn.slice(1).map((end, i) => [drawn[i], end]));
  let [worst, nearest] = [0, 0];
  for (const [longitude, latitude] of path) {
    const [east, north] = [GROUND_METRES.east(latitude), GROUND_METRES.north(latitude)];
    let least = Infinity;
    // The search starts at the last vertex's edge, and ends as soon as this vertex cannot be the worst.
    for (let step = 0, first = nearest; step < edges.length && least > worst; step++) {
      const edge = (first + step) % edges.length;
      const [a, b] = edges[edge];
      const squared = squaredDistance(
        a[0] * east,
        a[1] * north,
        b[0] * east,
        b[1] * north,
        longitude * east,
        latitude * north,
      );
      if (squared >= least) continue;
      least = squared;
      nearest = edge;
    }
    worst = Math.max(worst, least);
  }
  return Math.sqrt(worst);
}

/** In square degrees, which is in proportion to the ground within one small feature. */
function areaOf(geometry) {
  const polygons = { Polygon: [geometry?.coordinates], MultiPolygon: geometry?.coordinates }[geometry?.type] ?? [];
  let area = 0;
  for (const rings of polygons) for (const [n, ring] of rings.entries()) area += (n === 0 ? 1 : -1) * ringArea(ring);
  return area;
}

function ringArea(ring) {
  let twice = 0;
  for (let i = 1; i < ring.length; i++)
    twice += (ring[i][0] - ring[i - 1][0]) * (ring[i][1] + ring[i - 1][1] - 2 * ring[0][1]);
  return Math.abs(twice) / 2;
}
