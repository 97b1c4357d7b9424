// What a canvas should show, worked out from the source with none of the project's code.

/** Distances are measured this far from a border, in device pixels. A pixel beyond is at Infinity. */
const REACH = 3;

/** The edges of all rings, in a world one unit wide. An edge is outer if no other ring has it too. */
export function edgesOf({ features }) {
  const edges = [];
  const byEnds = new Map();
  features.forEach(({ geometry: { type, coordinates } }, feature) => {
    for (const ring of type === 'Polygon' ? coordinates : coordinates.flat()) {
      for (let i = 1; i < ring.length; i++) {
        const ends = [`${ring[i - 1]}`, `${ring[i]}`].sort().join(' ');
        const twin = byEnds.get(ends);
        const edge = { colour: feature + 1, from: mercator(ring[i - 1]), to: mercator(ring[i]), isOuter: !twin };
        if (twin) twin.isOuter = false;
        byEnds.set(ends, edge);
        edges.push(edge);
      }
    }
  });
  return edges;
}

function mercator([longitude, latitude]) {
  return [longitude / 360 + 0.5, 0.5 - Math.asinh(Math.tan((latitude * Math.PI) / 180)) / (2 * Math.PI)];
}

/**
 * For the centre of each device pixel of a square view: its colour in the source, its distance from the nearest
 * border, and its distance from the coverage's outer edge.
 */
export function sourcePicture(edges, { center, zoom, size, pixelRatio }) {
  const width = size * pixelRatio;
  const scale = 512 * 2 ** zoom * pixelRatio;
  const middle = mercator(center);
  // Pixel centres fall on whole numbers.
  const onCanvas = (point) => point.map((value, axis) => (value - middle[axis]) * scale + width / 2 - 0.5);
  const colours = new Int32Array(width * width);
  const toBorder = new Float64Array(width * width).fill(Infinity);
  const toOutside = toBorder.slice();
  for (const { colour, from, to, isOuter } of edges) {
    const [a, b] = [onCanvas(from), onCanvas(to)];
    markCrossings(colours, width, a, b, colour);
    markDistances(toBorder, width, a, b);
    if (isOuter) markDistances(toOutside, width, a, b);
  }
  for (let at = 0; at < colours.length; at++) if (at % width > 0) colours[at] ^= colours[at - 1];
  return { colours, toBorder, toOutside };
}

/** The even-odd rule for all features at once: along a row, each edge crossed switches its colour on or off. */
function markCrossings(colours, width, [ax, ay], [bx, by], colour) {
  for (let y = Math.max(0, Math.ceil(Math.min(ay, by))); y < Math.min(width, Math.max(ay, by)); y++) {
    const x = Math.max(0, Math.ceil(ax + ((y - ay) * (bx - ax)) / (by - ay)));
    if (x < width) colours[y * width + x] ^= colour;
  }
}

function markDistances(distances, width, [ax, ay], [bx, by]) {
  const first = (a, b) => Math.max(0, Math.ceil(Math.min(a, b) - REACH));
  const last = (a, b) => Math.min(width - 1, Math.max(a, b) + REACH);
  const [dx, dy] = [bx - ax, by - ay];
  for (let y = first(ay, by); y <= last(ay, by); y++) {
    for (let x = first(ax, bx); x <= last(ax, bx); x++) {
      const along = Math.max(0, Math.min(1, ((x - ax) * dx + (y - ay) * dy) / (dx * dx + dy * dy) || 0));
      const distance = Math.sqrt((ax + along * dx - x) ** 2 + (ay + along * dy - y) ** 2);
      if (distance <= REACH) distances[y * width + x] = Math.min(distances[y * width + x], distance);
    }
  }
}

/** The pixels, by index, that show the background although they lie more than `bound` inside the coverage. */
export function barePixels(canvas, { colours, toOutside }, bound) {
  const bare = [];
  for (let at = 0; at < colours.length; at++)
    if (canvas[at] === 0 && colours[at] !== 0 && toOutside[at] > bound) bare.push(at);
  return bare;
}

/** How far from a border the farthest pixel of the wrong colour lies. */
export function worstError(canvas, { colours, toBorder }) {
  if (canvas.length !== colours.length) throw new Error('the canvas and the picture differ in size');
  return colours.reduce((worst, colour, at) => (canvas[at] === colour ? worst : Math.max(worst, toBorder[at])), 0);
}
