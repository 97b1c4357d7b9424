import Flatbush from 'flatbush';
import { WORLD } from '../../../source/mercator.ts';
import { gapsBetween } from '../measure/cover.ts';
import { type Box, boxAround, narrow, type Point, partOf, type Segment } from '../measure/segment.ts';
import { mayBeUnder } from '../measure/sizes.ts';
import type { Outline } from '../source/outline.ts';
import type { Subject, Subjects } from '../source/subjects.ts';

/** A square gathers islands until it has the least area, and the last takes what is left over too. */
const MOST_LEAST_AREAS = 3;

/** Where a square may stand in for small faces with no neighbour: round each small island, drawn as one of its features. */
export class Squares {
  private readonly places: { box: Box; subjects: Set<Subject> }[] = [];
  private readonly boxes?: Flatbush;

  constructor(outline: Outline, subjects: Subjects, limit: number) {
    for (const { layer, minArea } of subjects.byLeeway.keys()) {
      const reach = Math.sqrt(MOST_LEAST_AREAS * minArea) / 2 + limit;
      for (const { faces, area, box } of minArea > 0 ? outline.coverageOf(layer).islands : []) {
        if (!mayBeUnder(area, minArea)) continue;
        // A square is pushed back from the map's edge.
        const [west, north] = [box[0], box[1]].map((at) => Math.min(at, WORLD - reach) - reach);
        const [east, south] = [box[2], box[3]].map((at) => Math.max(at, reach) + reach);
        const owners = new Set(faces.map(({ feature }) => subjects.ofFeature(feature)));
        this.places.push({ box: [west, north, east, south], subjects: owners });
      }
    }
    if (this.places.length === 0) return;
    this.boxes = new Flatbush(this.places.length);
    for (const { box } of this.places) this.boxes.add(...box);
    this.boxes.finish();
  }

  /** Whether a square of the subject may reach a point. */
  mayReach(subject: Subject, [x, y]: Point): boolean {
    return this.placesIn([x, y, x, y], subject).length > 0;
  }

  /** The parts of a segment that no square of the subject can reach. */
  partsBeyond(subject: Subject, s: Segment): Segment[] {
    const places = this.placesIn(boxAround(s), subject);
    if (places.length === 0) return [s];
    const stretches = places.map(([west, north, east, south]) =>
      narrow(narrow([0, 1], s[0], s[2] - s[0], west, east), s[1], s[3] - s[1], north, south),
    );
    return gapsBetween(stretches.filter(([from, to]) => from < to)).map((gap) => partOf(s, gap));
  }

  private placesIn(box: Box, subject: Subject): Box[] {
    const found = this.boxes?.search(...box, (n) => this.places[n].subjects.has(subject)) ?? [];
    return found.map((n) => this.places[n].box);
  }
}
