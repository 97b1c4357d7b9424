// A React page in strict mode, which a test bundles. `render(props)` gives it new props.
import * as maplibregl from 'maplibre-gl';
import { createElement, createRef, StrictMode } from 'react';
import { flushSync } from 'react-dom';
import { createRoot } from 'react-dom/client';
import { Layer, Map as MapView } from 'react-map-gl/maplibre';
import { Source } from '../../../dist/maplibre/react/index.js';

const root = createRoot(document.body.appendChild(document.createElement('div')));
const [mapRef, sourceRef, errors] = [createRef(), createRef(), []];
const paint = { 'fill-color': ['get', 'colour'], 'fill-antialias': false };

/** Resolves to the map. With no `source`, the page has no <Source>. */
async function render({ source, ...mapProps }) {
  const fixed = {
    ref: mapRef,
    mapLib: maplibregl,
    initialViewState: { zoom: 3 },
    style: { width: 128, height: 128 },
    attributionControl: false,
    canvasContextAttributes: { preserveDrawingBuffer: true },
    onError: ({ error }) => errors.push(error.message),
  };
  const child =
    source &&
    createElement(Source, { ...source, ref: sourceRef }, createElement(Layer, { id: 'fill', type: 'fill', paint }));
  flushSync(() =>
    root.render(createElement(StrictMode, null, createElement(MapView, { ...fixed, ...mapProps }, child))),
  );
  while (!mapRef.current) await new Promise(requestAnimationFrame);
  return mapRef.current.getMap();
}

Object.assign(globalThis, { render, sourceRef, errors, unmount: () => root.unmount() });
