// What tests use inside the browser, as globals.
import { DovetileError, DovetileSource } from '/dist/maplibre/index.js';
import * as maplibregl from '/maplibre/maplibre-gl.mjs';

/** A map on black, whose `error` events gather in `map.errors`. */
async function newMap({ size = 128, ...options } = {}) {
  const container = document.body.appendChild(document.createElement('div'));
  container.style.cssText = `width: ${size}px; height: ${size}px`;
  const map = new maplibregl.Map({
    container,
    style: blankStyle(),
    zoom: 3,
    interactive: false,
    attributionControl: false,
    canvasContextAttributes: { preserveDrawingBuffer: true },
    // Where MapLibre 4 takes it.
    preserveDrawingBuffer: true,
    ...options,
  });
  map.errors = [];
  map.on('error', ({ error, sourceId }) => map.errors.push({ sourceId, code: error.code, message: error.message }));
  await map.once('style.load');
  return map;
}

function blankStyle() {
  return {
    version: 8,
    sources: {},
    layers: [{ id: 'back', type: 'background', paint: { 'background-color': '#000' } }],
  };
}

/** Fills each polygon with its property `colour`. Antialiasing would bleed over cracks. */
function fill(map, source, { layer = 'data', colour = ['get', 'colour'] } = {}) {
  const paint = { 'fill-color': colour, 'fill-antialias': false };
  map.addLayer({ id: `${source}-${layer}`, type: 'fill', source, 'source-layer': layer, paint });
}

/** Puts data on a map as the source `id`, and fills it. */
function show(map, data, options, id = 's') {
  const source = new DovetileSource(maplibregl, data, options).addTo(map, id);
  fill(map, id);
  return source;
}

/** The canvas as RGBA, top row first, once all tiles are drawn. */
async function pixels(map) {
  map.triggerRepaint();
  await map.once('idle');
  const { width, height } = map.getCanvas();
  const context = new OffscreenCanvas(width, height).getContext('2d', { willReadFrequently: true });
  context.drawImage(map.getCanvas(), 0, 0);
  return context.getImageData(0, 0, width, height);
}

/** Text leaves the browser many times faster than an array of numbers. */
async function pixelsInBase64(map) {
  const reader = new FileReader();
  reader.readAsDataURL(new Blob([(await pixels(map)).data]));
  await new Promise((resolve) => reader.addEventListener('load', resolve));
  return reader.result.split(',')[1];
}

/** The colours drawn at some places, as `#rgb`. */
async function coloursOn(map, lngLats) {
  const { data, width } = await pixels(map);
  return lngLats.map((lngLat) => {
    const { x, y } = map.project(lngLat).mult(map.getPixelRatio());
    const at = 4 * (Math.floor(y) * width + Math.floor(x));
    return `#${Array.from(data.subarray(at, at + 3), (value) => (value >> 4).toString(16)).join('')}`;
  });
}

async function colourAt(map, lngLat = [0, 0]) {
  return (await coloursOn(map, [lngLat]))[0];
}

/** A square of 2 degrees round a point of the equator. */
function square(colour, { longitude = 0, ...members } = {}) {
  const ring = [-1, 1, 1, -1, -1].map((dx, i) => [longitude + dx, i === 2 || i === 3 ? 1 : -1]);
  return { type: 'Feature', properties: { colour }, geometry: { type: 'Polygon', coordinates: [ring] }, ...members };
}

function collection(...features) {
  return { type: 'FeatureCollection', features };
}

/** MapLibre, with `onTile` told of each tile's `z/x/y` once it is made. The tile waits for what that returns. */
function watchingTiles(onTile) {
  const addProtocol = (name, answer) =>
    maplibregl.addProtocol(name, async (request, controller) => {
      const response = await answer(request, controller);
      if (response.data instanceof ArrayBuffer) await onTile(request.url.split('/').slice(-3).join('/'));
      return response;
    });
  return { addProtocol };
}

const helpers = {
  blankStyle,
  collection,
  colourAt,
  coloursOn,
  fill,
  watchingTiles,
  newMap,
  pixels,
  pixelsInBase64,
  show,
  square,
};
Object.assign(globalThis, { maplibregl, DovetileError, DovetileSource, ...helpers });
