import { idOf, propertiesOf, type Value } from '../source/attributes.ts';
import { LINE, POINT } from '../source/source.ts';
import type { Topology } from '../topology/topology.ts';
import type { TileDrawing } from './tile-paths.ts';

type Vertex = [x: number, y: number];

/** A feature as geojson-vt gives it, with the name of its layer besides. Rings repeat their first vertex. */
export type TileFeature = { id?: number | string; tags: Record<string, Value>; layer: string } & (
  | { type: 1; geometry: Vertex[] }
  | { type: 2 | 3; geometry: Vertex[][] }
);

/** A tile as geojson-vt gives it. Coordinates run from 0 to `extent`. */
export interface Tile {
  z: number;
  x: number;
  y: number;
  extent: number;
  features: TileFeature[];
}

export function plainFeatures(topology: Topology, { features, featureStart, paths }: TileDrawing): TileFeature[] {
  const { attributes, layers, featureLayer, featureType } = topology;
  const verticesOf = (path: number): Vertex[] => {
    const vertices: Vertex[] = [];
    for (let i = paths.starts.data[path]; i < paths.starts.data[path + 1]; i += 2) {
      vertices.push([paths.xy.data[i], paths.xy.data[i + 1]]);
    }
    return vertices;
  };

  return Array.from(features.view(), (feature, n): TileFeature => {
    const tags = propertiesOf(attributes, feature);
    const id = idOf(attributes, feature);
    const common = { ...(id === undefined ? {} : { id }), tags, layer: layers[featureLayer[feature]].name };
    const geometry: Vertex[][] = [];
    for (let path = featureStart.data[n]; path < featureStart.data[n + 1]; path++) geometry.push(verticesOf(path));
    if (featureType[feature] === POINT) return { ...common, type: 1, geometry: geometry[0] };
    if (featureType[feature] === LINE) return { ...common, type: 2, geometry };
    for (const ring of geometry) ring.push([...ring[0]]);
    return { ...common, type: 3, geometry };
  });
}
