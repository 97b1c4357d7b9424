// What a zoom draws for each subject, and its clusters, each once however many tiles it is in.

import type { VectorTileFeature } from '@mapbox/vector-tile';
import type { Value } from '../../../source/attributes.ts';
import { WORLD } from '../../../source/mercator.ts';
import { POINT, POLYGON } from '../../../source/source.ts';
import { append, remember } from '../measure/collections.ts';
import type { Point } from '../measure/segment.ts';
import type { Leeway } from '../source/leeway.ts';
import type { Subject, Subjects } from '../source/subjects.ts';
import { type EncodedTile, forEachFeature } from './survey.ts';

/** A polygon that is cut into several features for its holes has at least this many vertices in the tile. */
const LEAST_VERTICES_IF_CUT = 3 * 500;

/** The drawn features that have one id and the same properties. */
export interface Sighting {
  layer: string;
  id: number | undefined;
  properties: Record<string, Value>;
  /** Of a cluster, where it is. Of others, the middle of a tile that has them. */
  point: Point;
  /** How many features they are at least and at most, since those of two tiles may be one. */
  least: number;
  most: number;
}

export class Census {
  private readonly sightings = new Map<Subject, Map<string, Sighting>>();
  private readonly clusters = new Map<Leeway, Map<string, Sighting>>();

  /** It takes in only the features whose leeway `isWanted`. */
  constructor(zoom: number, tiles: EncodedTile[], subjects: Subjects, isWanted: (leeway: Leeway) => boolean) {
    if (![...subjects.byLeeway.keys()].some(isWanted)) return;
    for (const tile of tiles) this.addTile(zoom, tile, subjects, isWanted);
  }

  of(subject: Subject): Sighting[] {
    return [...(this.sightings.get(subject)?.values() ?? [])];
  }

  clustersOf(leeway: Leeway): Sighting[] {
    return [...(this.clusters.get(leeway)?.values() ?? [])];
  }

  private addTile(zoom: number, tile: EncodedTile, subjects: Subjects, isWanted: (leeway: Leeway) => boolean): void {
    const size = WORLD / 2 ** zoom;
    const placeOf = (east: number, south: number): Point => [(tile.x + east) * size, (tile.y + south) * size];
    const seen = new Map<Sighting, VectorTileFeature[]>();
    forEachFeature(zoom, tile, (feature, { name: layer }) => {
      const leeway = subjects.skippedLayers.has(layer) ? undefined : subjects.leewayOfDrawn(layer, feature.type);
      if (!leeway || !isWanted(leeway)) return;
      const { id, properties, extent } = feature;
      const sight = (known: Map<string, Sighting>, point: Point, count: number): Sighting =>
        remember(known, JSON.stringify([id, Object.entries(properties).sort()]), () => {
          return { layer, id, properties, point, least: count, most: count };
        });
      if (subjects.isCluster(layer, feature)) {
        // What lies in a buffer alone is not on the map.
        const at = feature
          .loadGeometry()
          .flat()
          .find(({ x, y }) => Math.min(x, y) >= 0 && Math.max(x, y) <= extent);
        if (at) sight(remember(this.clusters, leeway, newMap), placeOf(at.x / extent, at.y / extent), 1);
        return;
      }
      const subject = subjects.ofDrawn(layer, feature);
      if (subject) append(seen, sight(remember(this.sightings, subject, newMap), placeOf(0.5, 0.5), 0), feature);
    });
    for (const [sighting, features] of seen) {
      sighting.least = Math.max(sighting.least, mayBeOneCutPolygon(features) ? 1 : features.length);
      sighting.most += Math.max(features.filter(isMoreThanPointsInBuffer).length, sighting.least - sighting.most);
    }
  }
}

const newMap = (): Map<string, Sighting> => new Map();

function mayBeOneCutPolygon(features: VectorTileFeature[]): boolean {
  if (features.length === 1 || features[0].type !== POLYGON) return false;
  return features.reduce((sum, feature) => sum + feature.loadGeometry().flat().length, 0) >= LEAST_VERTICES_IF_CUT;
}

function isMoreThanPointsInBuffer(feature: VectorTileFeature): boolean {
  if (feature.type !== POINT) return true;
  return feature
    .loadGeometry()
    .flat()
    .some(({ x, y }) => Math.min(x, y) >= 0 && Math.max(x, y) <= feature.extent);
}
