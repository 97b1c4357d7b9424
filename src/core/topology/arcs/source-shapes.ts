import { emptyBoxes, spanOf } from '../../base/boxes.ts';
import { LINE, POINT, POLYGON, type SourceGeometry } from '../../source/source.ts';
import type { Arcs } from './arcs.ts';
import { chainIntoRings, FillRule } from './fill-rule.ts';
import { measureArcs, ringArea, widenToArcs } from './measures.ts';
import { type Shapes, ShapesBuilder } from './shapes.ts';

/** A ring with less area than this share of its span squared is too thin for doubles to tell its winding. */
const SURE_AREA_SHARE = 1e-6;

/** The shapes of the source's features, over its noded arcs. */
export function shapesOf(source: SourceGeometry, arcs: Arcs): Shapes {
  const { pathStart, references } = arcs;
  const measures = measureArcs(arcs);
  const boxes = emptyBoxes(pathStart.length - 1);
  for (let path = 0; path + 1 < pathStart.length; path++) {
    widenToArcs(boxes, path, measures.arcBoxes, references, pathStart[path], pathStart[path + 1]);
  }
  const fillRule = new FillRule(arcs, measures, boxes, source.pathPart);
  const shapes = new ShapesBuilder(arcs, measures, source.featureType.length);

  /** Most polygons are one simple ring, which needs no more than turning the right way. */
  const addLoneRing = (ring: number): boolean => {
    const span = spanOf(boxes, ring);
    const area = ringArea(arcs, measures, references, pathStart[ring], pathStart[ring + 1]);
    if (!(Math.abs(area) > SURE_AREA_SHARE * span * span)) return false;
    shapes.addPath(references, pathStart[ring], pathStart[ring + 1], span, area < 0);
    return true;
  };

  const addRings = (firstRing: number, endRing: number): void => {
    for (const pieces of chainIntoRings(arcs, fillRule.outline(firstRing, endRing))) {
      const ring = pieces.length === 1 ? pieces[0].references : pieces.flatMap((piece) => piece.references);
      shapes.addPath(
        ring,
        0,
        ring.length,
        pieces.reduce((most, piece) => Math.max(most, spanOf(boxes, piece.ring)), 0),
      );
    }
  };

  source.featureType.forEach((type, feature) => {
    const firstPath = source.featureStart[feature];
    const endPath = source.featureStart[feature + 1];
    const areApart = type === POLYGON && fillRule.ringsAreApart(firstPath, endPath);
    if (type === POINT) {
      for (let v = source.pathStart[firstPath]; v < source.pathStart[endPath]; v++) {
        shapes.addPoint(source.xy[2 * v], source.xy[2 * v + 1]);
      }
    } else if (type === LINE) {
      for (let path = firstPath; path < endPath; path++) {
        if (pathStart[path + 1] > pathStart[path]) shapes.addPath(references, pathStart[path], pathStart[path + 1], 0);
      }
    } else if (!(areApart && endPath === firstPath + 1 && addLoneRing(firstPath))) addRings(firstPath, endPath);
    shapes.endFeature(type, areApart);
  });
  return shapes.finish();
}
