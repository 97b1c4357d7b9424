// Matches the features of tiles to those of the source.

import type { VectorTileFeature } from '@mapbox/vector-tile';
import { propertiesOf, type Value } from '../../../source/attributes.ts';
import { isIndependent } from '../../../topology/arcs/sheets.ts';
import { append, remember } from '../measure/collections.ts';
import { EdgeIndex } from '../measure/edge-index.ts';
import type { Box } from '../measure/segment.ts';
import { type Leeway, type Leeways, mayHaveClusters, mayMergeFaces, mergesFaces, noLeeways } from './leeway.ts';
import type { Outline } from './outline.ts';

/** What occurs anywhere in the tiles of a zoom. */
export interface Survey {
  layers: Set<string>;
  properties: Set<string>;
  ids: Set<number>;
  extents: Set<number>;
  /** The layers that are not checked, and count for none of the above. */
  skipped?: ReadonlySet<string>;
}

type Properties = Record<string, Value>;

/** The source features that tiles cannot tell apart, which are checked as one. Most often there is one. */
export class Subject {
  readonly type: number;
  /** The source layer, or -1 for all those whose names the tiles do not use. */
  readonly layer: number;
  readonly features: number[] = [];
  readonly leeway: Leeway;
  /** What it may be drawn from: itself, or where faces are merged, all the polygons of its layer. */
  readonly ground: Subject;
  private readonly outline: Outline;
  private hasIndependent = false;
  private madeIndex: EdgeIndex | undefined;
  private featureIndexes: Map<number, EdgeIndex> | undefined;

  constructor(outline: Outline, layer: number, leeway: Leeway, ground?: Subject) {
    this.outline = outline;
    this.type = leeway.type;
    this.leeway = leeway;
    this.ground = ground ?? this;
    this.layer = layer;
  }

  add(feature: number): void {
    this.features.push(feature);
    this.hasIndependent ||= isIndependent(this.outline.source, feature);
  }

  /** Where layers are pooled, one independent feature makes it so, since any drawing may be that one's. */
  get isIndependent(): boolean {
    return this.hasIndependent;
  }

  /** The subject's edges in the outline. */
  get index(): EdgeIndex {
    this.madeIndex ??= new EdgeIndex(
      this.outline.edges,
      this.features.map((feature) => this.outline.ranges[feature]),
    );
    return this.madeIndex;
  }

  /** The edges of one of its features. */
  indexOf(feature: number): EdgeIndex {
    if (this.features.length === 1) return this.index;
    const { edges, ranges } = this.outline;
    this.featureIndexes ??= new Map();
    return remember(this.featureIndexes, feature, () => new EdgeIndex(edges, [ranges[feature]]));
  }

  /** Whether one of its features passes a test. Those of a group that have no edge in the box are not tried. */
  someFeatureIn(box: Box, passes: (feature: number) => boolean): boolean {
    if (this.features.length === 1) return passes(this.features[0]);
    const tried = new Set<number>();
    return this.index.some(box, (edge) => {
      const feature = this.outline.edges.ownerOf(edge);
      if (tried.has(feature)) return false;
      tried.add(feature);
      return passes(feature);
    });
  }
}

/**
 * A feature is known by its layer, its geometry type, and the `key` property. Without a key, it is known by its id
 * and its properties, so far as both the source and the tiles have them, and merging cannot change them. A dissolved
 * group is known by its id.
 */
export class Subjects {
  readonly skippedLayers: ReadonlySet<string>;
  /** The subjects that the zoom shows. */
  readonly byLeeway = new Map<Leeway, Subject[]>();
  private readonly outline: Outline;
  private readonly leeways: Leeways;
  private readonly sourceIds: Set<number>;
  /** The source layer whose options hold for the layers that are pooled. */
  private readonly firstPooled: number;
  private readonly byIdentity = new Map<string, Subject>();
  /** Those that the zoom does not show. A drawing of one strays, and is not unknown. */
  private readonly hidden = new Map<string, Subject>();
  private readonly byFeature: Subject[];
  private readonly layerNumbers = new Map<string, number>();
  private readonly usesIds: boolean;
  private readonly propertyNames: string[];

  constructor(outline: Outline, survey: Survey, key: string | undefined, leeways = noLeeways(outline.source)) {
    const { layers, attributes, featureLayer, featureType } = outline.source;
    this.outline = outline;
    this.leeways = leeways;
    this.skippedLayers = survey.skipped ?? new Set();
    this.sourceIds = new Set(attributes.ids);
    this.propertyNames = key === undefined ? attributes.keys.filter((name) => survey.properties.has(name)) : [key];
    const hasOtherNames = [...survey.layers].some((name) => !layers.some((layer) => layer.name === name));
    for (const [number, { name }] of layers.entries()) {
      if (survey.layers.has(name) || !hasOtherNames) this.layerNumbers.set(name, number);
    }

    this.firstPooled = layers.findIndex(({ name }) => !this.layerNumbers.has(name));
    // Ids that the source does not have were made up by the tiler, as those of clusters always are.
    const known = [...survey.ids].filter((id) => this.sourceIds.has(id)).length;
    this.usesIds = key === undefined && known > 0 && (known === survey.ids.size || leeways.all.some(mayHaveClusters));

    const grounds = new Map<Leeway, Subject>();
    this.byFeature = new Array(featureType.length);
    for (const [feature, [from, to]] of outline.ranges.entries()) {
      const { name } = layers[featureLayer[feature]];
      const layer = this.layerNumbers.get(name) ?? -1;
      const leeway = this.leewayOfDrawn(name, featureType[feature]) as Leeway;
      const identity = this.identify(leeway, attributes.ids[feature], propertiesOf(attributes, feature));
      if (from === to) {
        if (leeway.key === undefined)
          remember(this.hidden, identity, () => new Subject(outline, layer, leeway)).add(feature);
        continue;
      }
      const ground = mergesFaces(leeway)
        ? remember(grounds, leeway, () => new Subject(outline, layer, leeway))
        : undefined;
      const subject = remember(this.byIdentity, identity, () => new Subject(outline, layer, leeway, ground));
      if (subject.features.length === 0) append(this.byLeeway, leeway, subject);
      subject.add(feature);
      ground?.add(feature);
      this.byFeature[feature] = subject;
    }
  }

  all(): Iterable<Subject> {
    return this.byIdentity.values();
  }

  ofFeature(feature: number): Subject {
    return this.byFeature[feature];
  }

  ofEdge(edge: number): Subject {
    return this.byFeature[this.outline.edges.ownerOf(edge)];
  }

  ofDrawn(layerName: string, { type, id, properties }: VectorTileFeature): Subject | undefined {
    const leeway = this.leewayOfDrawn(layerName, type);
    const identity = leeway && this.identify(leeway, id, properties);
    return identity === undefined ? undefined : (this.byIdentity.get(identity) ?? this.hidden.get(identity));
  }

  leewayOfDrawn(layerName: string, type: number): Leeway | undefined {
    return this.leeways.of(this.layerNumbers.get(layerName) ?? this.firstPooled, type);
  }

  /** A cluster stands for no one subject. It has an id that the source does not. */
  isCluster(layerName: string, { type, id }: VectorTileFeature): boolean {
    const leeway = this.leewayOfDrawn(layerName, type);
    return leeway !== undefined && mayHaveClusters(leeway) && id !== undefined && !this.sourceIds.has(id);
  }

  private identify(leeway: Leeway, id: number | undefined, properties: Properties): string {
    const { layer, type, key, rules } = leeway;
    if (key !== undefined) return JSON.stringify([layer, type, id]);
    const changeable = mayMergeFaces(leeway) ? rules.changeable : [];
    const values = this.propertyNames.map((name) =>
      Object.hasOwn(properties, name) && !changeable.includes(name) ? `${properties[name]}` : null,
    );
    return JSON.stringify([layer, type, this.usesIds ? id : null, values]);
  }
}
