// Compiled, never run. `maplibre-gl` is each version in turn.
import { type ChangedFeature, DovetileSource } from 'dovetile/maplibre';
import { Source } from 'dovetile/react';
import * as maplibregl from 'maplibre-gl';
import { createElement, createRef } from 'react';

declare const map: maplibregl.Map;
declare const diff: maplibregl.GeoJSONSourceDiff;
declare const filter: maplibregl.ExpressionSpecification;

const options = { maxzoom: 14, filter, cluster: true, clusterProperties: { n: ['+', ['get', 'n']] } };
const source = new DovetileSource(maplibregl, 'a.geojson', { ...options, join: new Blob([]), on: 'code' }).addTo(
  map,
  'a',
);
await source.updateData(diff);
map.fitBounds(await source.getBounds());
export const changed: ChangedFeature[] = await source.moveVertex([0, 0], [1, 1]);
createElement(Source, { data: 'a.geojson', ref: createRef<DovetileSource>(), ...options });

// @ts-expect-error
source.addTo({}, 'a');
// @ts-expect-error
new DovetileSource(maplibregl, 'a.geojson', { lineMetrics: true });
// @ts-expect-error
createElement(Source, { data: 1 });
