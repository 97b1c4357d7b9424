// Reads `vector_layers` and `tilestats`. They come from any tiler, so whatever has not the expected form counts as absent.
import { isObject } from '../../../core/source/geojson/check-feature.ts';
import { parseMetadata } from '../../archive/read/metadata.ts';
import type { Geometry, LayerFacts, Property, Value, ZoomBand } from '../model/description.ts';
import type { Surveyed } from './tile-picker.ts';

export interface RecordedLayer {
  facts: LayerFacts;
  /** Whether that is all that a map needs of its properties. */
  isComplete: boolean;
}

export const QUANTILE_COUNT = 21;
const GEOMETRIES: Geometry[] = ['Point', 'LineString', 'Polygon'];

export function recordedLayers({ metadata, minZoom, maxZoom }: Surveyed): RecordedLayer[] {
  const { tilestats } = metadata;
  const parsed = typeof tilestats === 'string' ? parseMetadata(tilestats, 'tilestats', () => {}) : tilestats;
  const allStats = objectsIn(Object(parsed).layers);
  const listed = new Map(objectsIn(metadata.vector_layers).map((layer) => [`${layer.id}`, layer]));
  return [...listed].map(([name, { fields, minzoom, maxzoom }]) => {
    const stats = allStats.find(({ layer }) => layer === name) ?? {};
    const attributes = objectsIn(stats.attributes).filter(({ attribute }) => typeof attribute === 'string');
    const properties = attributes.map(propertyIn);
    const unlisted = Object.keys(isObject(fields) ? fields : {}).filter((field) =>
      properties.every((property) => property.name !== field),
    );
    const zoomIn = (zoom: unknown, usual: number): number =>
      Math.max(minZoom, Math.min(maxZoom, numberOr(zoom, usual)));
    const role = stats.role === 'borders' || stats.role === 'labels' ? stats.role : undefined;
    const facts: LayerFacts = {
      name,
      minZoom: zoomIn(minzoom, minZoom),
      maxZoom: zoomIn(maxzoom, maxZoom),
      geometry: GEOMETRIES.find((geometry) => geometry === stats.geometry),
      count: numberOr(stats.count, 0),
      ...(role && { role, of: `${stats.of}` }),
      ...(stats.clustered === true && { isClustered: true }),
      properties: [...properties, ...unlisted.map((field) => ({ name: field, distinct: 0, values: [] }))],
    };
    const lacksQuantiles = attributes.some(({ type }, i) => type === 'number' && !properties[i].quantiles);
    return { facts, isComplete: !!facts.geometry && !lacksQuantiles && (unlisted.length === 0 || !!role) };
  });
}

function propertyIn({ attribute, count, values, quantiles, byZoom }: Record<string, unknown>): Property {
  const known = Array.isArray(values) ? values.filter(isValue) : [];
  const bands = objectsIn(byZoom).flatMap((band): ZoomBand[] => {
    const zooms = { minZoom: numberOr(band.minzoom, 0), maxZoom: numberOr(band.maxzoom, -1) };
    return areQuantiles(band.quantiles) ? [{ ...zooms, quantiles: band.quantiles }] : [];
  });
  return {
    name: attribute as string,
    distinct: Math.max(known.length, numberOr(count, 0)),
    values: known,
    ...(areQuantiles(quantiles) && { quantiles }),
    ...(bands.length > 0 && { byZoom: bands }),
  };
}

function areQuantiles(given: unknown): given is number[] {
  if (!Array.isArray(given) || given.length !== QUANTILE_COUNT) return false;
  return given.every((value, i) => Number.isFinite(value) && (i === 0 || given[i - 1] <= value));
}

function isValue(value: unknown): value is Value {
  return ['string', 'number', 'boolean'].includes(typeof value);
}

function numberOr(value: unknown, otherwise: number): number {
  return Number.isFinite(value) ? (value as number) : otherwise;
}

function objectsIn(list: unknown): Record<string, unknown>[] {
  return Array.isArray(list) ? list.filter(isObject) : [];
}
