import { AttributesBuilder } from '../../source/attributes.ts';
import { selectAttributes } from '../../source/select-features.ts';
import { POLYGON } from '../../source/source.ts';
import { arcOf } from '../../topology/arcs/arcs.ts';
import { ShapesBuilder } from '../../topology/arcs/shapes.ts';
import { chainsOfSheet, isIndependent, SHARED_SHEET } from '../../topology/arcs/sheets.ts';
import { bordersOf } from '../../topology/derived/borders.ts';
import type { DerivedFeature } from '../../topology/derived/derived-feature.ts';
import { type FindBorders, polygonsOf } from '../../topology/derived/derived-layers.ts';
import { NOBODY } from '../../topology/sides.ts';
import type { Topology } from '../../topology/topology.ts';
import { ArcsByName, nameOfArc } from './arc-names.ts';
import type { PieceTopology } from './piece-topology.ts';

/** A polygon along a piece's arcs: one of its own, or a foreign one of which it knows only those arcs. */
interface Bordering {
  number: number;
  layer: number;
  levelGroups: number[];
  own: number;
  references: number[];
}

/** Gives the border lines of a shared layer that are this piece's to draw: those whose left polygon it holds. */
export function bordersAmong(piece: PieceTopology, others: Iterable<PieceTopology>): FindBorders {
  const polygons: Bordering[] = [];
  const attributes = new AttributesBuilder();
  const take = (topology: PieceTopology, referencesOf: (feature: number) => number[] | undefined): void => {
    const taken: number[] = [];
    topology.featureType.forEach((type, feature) => {
      const references = type === POLYGON && !isIndependent(topology, feature) ? referencesOf(feature) : undefined;
      if (!references) return;
      const own = topology === piece ? feature : NOBODY;
      polygons.push({
        number: topology.numbers[feature],
        layer: topology.featureLayer[feature],
        levelGroups: topology.levelGroups.map((groups) => groups[feature]),
        own,
        references,
      });
      taken.push(feature);
    });
    attributes.addAll(selectAttributes(topology.attributes, Int32Array.from(taken)));
  };
  take(piece, () => []);
  const ownArcs = new ArcsByName(chainsOfSheet(piece.arcs, SHARED_SHEET));
  for (const other of others) take(other, (feature) => referencesAlong(ownArcs, other, feature));

  const order = Int32Array.from(polygons.keys()).sort((a, b) => polygons[a].number - polygons[b].number);
  const inOrder = Array.from(order, (n) => polygons[n]);
  const all = { ...topologyOver(piece, inOrder), attributes: selectAttributes(attributes.finish(), order) };
  return (layer, properties) =>
    bordersOf(all, polygonsOf(all, layer), properties)
      .map((border): DerivedFeature => ({ ...border, origin: inOrder[border.origin].own }))
      .filter(({ origin }) => origin !== NOBODY);
}

/** A foreign polygon's references to our arcs, by our numbers, if it has any. */
function referencesAlong(ownArcs: ArcsByName, { arcs, shapes }: Topology, feature: number): number[] | undefined {
  const found: number[] = [];
  const end = shapes.pathStart[shapes.featureStart[feature + 1]];
  for (let r = shapes.pathStart[shapes.featureStart[feature]]; r < end; r++) {
    const arc = ownArcs.find(nameOfArc(arcs, arcOf(shapes.references[r])));
    if (arc !== undefined) found.push(shapes.references[r] < 0 ? ~arc : arc);
  }
  return found.length > 0 ? found : undefined;
}

function topologyOver(piece: Topology, polygons: Bordering[]): Topology {
  const shapes = new ShapesBuilder(piece.arcs, piece.shapes, polygons.length);
  for (const { own, references } of polygons) {
    if (own !== NOBODY) shapes.copyFeature(piece.shapes, own, POLYGON);
    else {
      shapes.addPath(references, 0, references.length, 0);
      shapes.endFeature(POLYGON);
    }
  }
  return {
    ...piece,
    featureLayer: Int32Array.from(polygons, ({ layer }) => layer),
    featureType: new Int32Array(polygons.length).fill(POLYGON),
    levelGroups: piece.levelGroups.map((_, level) =>
      Float64Array.from(polygons, (polygon) => polygon.levelGroups[level]),
    ),
    shapes: shapes.finish(),
  };
}
