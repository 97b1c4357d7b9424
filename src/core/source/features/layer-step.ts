import type { Feature, Geometry } from 'geojson';
import { MAX_ZOOM, NO_ZOOMS, type ZoomSet, zoomsIn } from '../../base/zoom-set.ts';
import { isTileId } from '../attributes.ts';
import { idOfContent, idOfText } from '../content-id.ts';
import type { CheckedFeature } from '../geojson/check-feature.ts';
import type { Notices } from '../source.ts';
import type { Candidate } from './expression.ts';
import type { Filter } from './filter.ts';
import type { LayerOptions } from './options.ts';
import type { PropertyChanges } from './property-changes.ts';
import type { PropertyChoice } from './property-choice.ts';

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

/** What a layer's rules are compiled to. */
interface Stages {
  filter?: Filter;
  changes?: PropertyChanges;
  choice: PropertyChoice;
}

/**
 * Applies one layer's rules to each feature, in this order: join, rename, set, zooms and filter, id, include and exclude,
 * round. It changes no input.
 */
export class LayerStep {
  private readonly rules: LayerOptions;
  private readonly stages: Stages;
  private readonly sink: FeatureSink;
  private readonly filtersByIdProperty: boolean;

  constructor(rules: LayerOptions, stages: Stages, sink: FeatureSink) {
    this.rules = rules;
    this.stages = stages;
    this.sink = sink;
    this.filtersByIdProperty = /\["(get|!?has|!?in|[=!<>]=?)","id"[\],]/.test(JSON.stringify(rules.filter ?? []));
  }

  /** Returns the feature with all its properties and with the parts that pass the filter at some zoom, if any do. */
  add(given: HintedFeature, layer: number): CheckedFeature | undefined {
    const { filter, changes } = this.stages;
    const feature = changes ? { ...given, properties: changes.applyTo(given, mainTypeOf(given.geometry)) } : given;
    const own = this.zoomsOf(feature);
    if (!filter) {
      this.pass(feature, feature.geometry, layer, own);
      return feature;
    }
    const { id = null, properties } = feature;
    if (this.filtersByIdProperty && id !== null && properties?.id == null) this.sink.count('idNotProperty');
    const geometries: Geometry[] = [];
    for (const [type, geometry] of partsByType(feature.geometry)) {
      const passed = filter({ type, id, properties: properties ?? {} });
      if (typeof passed === 'string') this.sink.count(passed);
      else this.pass(feature, geometry, layer, own & passed);
      if (typeof passed !== 'string' && geometry) geometries.push(geometry);
    }
    if (geometries.length === 0) return undefined;
    return { ...feature, geometry: geometries.length > 1 ? { type: 'GeometryCollection', geometries } : geometries[0] };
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
    const properties = this.stages.choice.applyTo(feature.properties);
    // An id that no tile can hold becomes the property "id", so it is dropped by that name.
    const ownId = isTileId(feature.id) || !this.rules.exclude?.includes('id') ? feature.id : undefined;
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

/** A collection's properties are computed once, for its polygons if it has any, or else for its lines. */
function mainTypeOf(geometry: Geometry | null): Candidate['type'] {
  return partsByType(geometry)[0][0];
}

function membersOf(geometry: Geometry | null): Geometry[] {
  if (!geometry) return [];
  return geometry.type === 'GeometryCollection' ? geometry.geometries.flatMap(membersOf) : [geometry];
}

function typeOf({ type }: Geometry): Candidate['type'] {
  return type.replace('Multi', '') as Candidate['type'];
}
