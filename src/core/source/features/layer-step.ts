import type { Feature, Geometry } from 'geojson';
import { MAX_ZOOM, NO_ZOOMS, type ZoomSet, zoomsIn } from '../../base/zoom-set.ts';
import { isTileId } from '../attributes.ts';
import { idOfContent, idOfText } from '../content-id.ts';
import type { CheckedFeature } from '../geojson/check-feature.ts';
import type { Notices } from '../source.ts';
import type { Candidate, Filter } from './filter.ts';
import type { LayerOptions } from './options.ts';

/** Where features go: a SourceBuilder. */
export interface FeatureSink {
  layer(name: string): number;
  add(layer: number, feature: CheckedFeature, zooms: ZoomSet): void;
  count(notice: keyof Notices): void;
}

/** Tippecanoe lets a GeoJSON feature say where it belongs. */
export interface HintedFeature extends CheckedFeature {
  tippecanoe?: { minzoom?: unknown; maxzoom?: unknown; layer?: unknown } | null;
}

type Properties = Feature['properties'];

/** Applies one layer's rules to each feature, in this order: zooms, filter, id, properties. It changes no input. */
export class LayerStep {
  private readonly rules: LayerOptions;
  private readonly filter: Filter | undefined;
  private readonly sink: FeatureSink;
  private readonly included: Set<string> | undefined;
  private readonly excluded: Set<string>;
  private readonly filtersByIdProperty: boolean;

  constructor(rules: LayerOptions, filter: Filter | undefined, sink: FeatureSink) {
    this.rules = rules;
    this.filter = filter;
    this.sink = sink;
    this.included = rules.include || rules.excludeAll ? new Set(rules.include) : undefined;
    this.excluded = new Set(rules.exclude);
    this.filtersByIdProperty = /\["(get|!?has|!?in|[=!<>]=?)","id"[\],]/.test(JSON.stringify(rules.filter ?? []));
  }

  add(feature: HintedFeature, layer: number): void {
    const own = this.zoomsOf(feature);
    if (!this.filter) {
      this.pass(feature, feature.geometry, layer, own);
      return;
    }
    const { id = null, properties } = feature;
    if (this.filtersByIdProperty && id !== null && properties?.id == null) this.sink.count('idNotProperty');
    for (const [type, geometry] of partsByType(feature.geometry)) {
      const passed = this.filter({ type, id, properties: properties ?? {} });
      if (typeof passed === 'string') this.sink.count(passed);
      else this.pass(feature, geometry, layer, own & passed);
    }
  }

  private pass(feature: CheckedFeature, geometry: Geometry | null, layer: number, zooms: ZoomSet): void {
    if (zooms === NO_ZOOMS) this.sink.count('filteredOut');
    else this.sink.add(layer, { type: 'Feature', geometry, ...this.attributesOf(feature) }, zooms);
  }

  /** The zooms that the layer, the feature's properties and its `tippecanoe` member all allow. */
  private zoomsOf({ properties, tippecanoe }: HintedFeature): ZoomSet {
    const { minZoom = 0, maxZoom = MAX_ZOOM, minZoomProperty, maxZoomProperty } = this.rules;
    if (!tippecanoe && !minZoomProperty && !maxZoomProperty) return zoomsIn({ minZoom, maxZoom });
    const firsts = [tippecanoe?.minzoom, propertyOf(properties, minZoomProperty)].flatMap(zoomsNamedBy);
    const lasts = [tippecanoe?.maxzoom, propertyOf(properties, maxZoomProperty)].flatMap(zoomsNamedBy);
    if ([...firsts, ...lasts].some(Number.isNaN)) this.sink.count('badZoom');
    return zoomsIn({
      minZoom: Math.max(minZoom, ...firsts.filter(Number.isFinite)),
      maxZoom: Math.min(maxZoom, ...lasts.filter(Number.isFinite)),
    });
  }

  private attributesOf(feature: CheckedFeature): Pick<Feature, 'id' | 'properties'> {
    const properties = this.keptOf(feature.properties);
    // An id that no tile can hold becomes the property "id", so it is dropped by that name.
    const ownId = isTileId(feature.id) || !this.excluded.has('id') ? feature.id : undefined;
    if (!this.rules.idProperty && !this.rules.generateIds) return { id: ownId, properties };

    const id = this.idOf(feature);
    if (id === undefined) this.sink.count('withoutId');
    if (ownId == null || isTileId(ownId)) return { id, properties };
    const isFree = (properties?.id ?? ownId) === ownId;
    if (!isFree) this.sink.count('idLeftOut');
    return { id, properties: isFree ? { ...properties, id: ownId } : properties };
  }

  private idOf(feature: CheckedFeature): number | undefined {
    const { idProperty, generateIds } = this.rules;
    const ownId = idProperty === undefined || idProperty === 'id' ? feature.id : undefined;
    const key = propertyOf(feature.properties, idProperty) ?? ownId;
    const number = typeof key === 'bigint' || (typeof key === 'string' && /^\d+$/.test(key)) ? Number(key) : key;
    if (isTileId(number)) return number;
    if (!generateIds) return undefined;
    return key == null || key === '' || typeof key === 'object' ? idOfContent(feature) : idOfText(String(key));
  }

  private keptOf(properties: Properties): Properties {
    const { included, excluded } = this;
    if (!properties || (!included && excluded.size === 0)) return properties;
    const isKept = (name: string): boolean => (included?.has(name) ?? true) && !excluded.has(name);
    return Object.fromEntries(Object.entries(properties).filter(([name]) => isKept(name)));
  }
}

function propertyOf(properties: Properties, name: string | undefined): unknown {
  return name !== undefined && properties && Object.hasOwn(properties, name) ? properties[name] : undefined;
}

/** None if the value is missing, and NaN if it is no number. A map at zoom 4.7 shows the tiles of zoom 4. */
function zoomsNamedBy(value: unknown): number[] {
  if (value == null || value === '') return [];
  const zoom = ['number', 'string', 'bigint'].includes(typeof value) ? Number(value) : Number.NaN;
  return [Number.isFinite(zoom) ? Math.floor(zoom) : Number.NaN];
}

/** A map has no collections and no Multi types: it would see one feature for each type. */
function partsByType(geometry: Geometry | null): [Candidate['type'], Geometry | null][] {
  if (geometry && geometry.type !== 'GeometryCollection') return [[typeOf(geometry), geometry]];
  const members = membersOf(geometry);
  if (members.length === 0) return [['Unknown', geometry]];
  return (['Polygon', 'LineString', 'Point'] as const).flatMap((type) => {
    const geometries = members.filter((member) => typeOf(member) === type);
    return geometries.length > 0 ? [[type, { type: 'GeometryCollection', geometries }]] : [];
  });
}

function membersOf(geometry: Geometry | null): Geometry[] {
  if (!geometry) return [];
  return geometry.type === 'GeometryCollection' ? geometry.geometries.flatMap(membersOf) : [geometry];
}

function typeOf({ type }: Geometry): Candidate['type'] {
  return type.replace('Multi', '') as Candidate['type'];
}
