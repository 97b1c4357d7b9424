import { propertiesOf } from '../../../source/attributes.ts';
import { WORLD, xToLongitude, yToLatitude } from '../../../source/mercator.ts';
import type { Source } from '../../../source/source.ts';
import { isWorkingKey } from '../../../source/workings.ts';
import { remember } from '../measure/collections.ts';
import type { Point } from '../measure/segment.ts';
import type { Subject } from '../source/subjects.ts';
import { type Fault, type FaultKind, type FaultyFeature, PROMISE } from './report.ts';
import { TILE_PIXELS } from './tolerances.ts';

const KINDS: FaultKind[] = Object.values(PROMISE).flat();
const WORST_KEPT = 5;

/** A drawn feature, or the number of one in the source. */
type Culprit = (FaultyFeature & { subject: Subject | undefined }) | number;

/** A fault as a check finds it, on the lattice. */
export interface Finding {
  kind: FaultKind;
  point: Point;
  /** By default, the one that the point is in. */
  tile?: { x: number; y: number };
  feature: Culprit;
  other?: Culprit;
  size?: number;
  message: string;
}

/** Counts the faults of one zoom, and keeps the worst. */
export class Findings {
  readonly counts = Object.fromEntries(KINDS.map((kind) => [kind, 0])) as Record<FaultKind, number>;
  /** The farthest that a drawn point lies from its source, so far, in lattice units. */
  worstError = 0;
  /** The largest step between two tiles so far, in lattice units. */
  worstSeam = 0;
  private readonly worst = new Map<FaultKind, Finding[]>();
  private readonly source: Source;
  private readonly zoom: number;

  private readonly onFinding?: (finding: Finding) => void;

  constructor(source: Source, zoom: number, onFinding?: (finding: Finding) => void) {
    this.onFinding = onFinding;
    this.source = source;
    this.zoom = zoom;
  }

  add(finding: Finding): void {
    this.onFinding?.(finding);
    this.counts[finding.kind]++;
    const kept = remember(this.worst, finding.kind, () => []);
    if (kept.length === WORST_KEPT && (finding.size ?? 0) <= (kept[WORST_KEPT - 1].size ?? 0)) return;
    kept.push(finding);
    kept.sort((a, b) => (b.size ?? 0) - (a.size ?? 0)).splice(WORST_KEPT);
  }

  faults(): Fault[] {
    return KINDS.flatMap((kind) => this.worst.get(kind) ?? []).map((finding) => this.toFault(finding));
  }

  toPixels(latticeUnits: number): number {
    return round((latticeUnits / WORLD) * 2 ** this.zoom * TILE_PIXELS, 4);
  }

  private toFault({ kind, point, tile, feature, other, size, message }: Finding): Fault {
    const tiles = 2 ** this.zoom;
    const [x, y] = point.map((at) => Math.max(0, Math.min(tiles - 1, Math.floor((at / WORLD) * tiles))));
    return {
      kind,
      tile: `${this.zoom}/${((tile?.x ?? x) + tiles) % tiles}/${tile?.y ?? y}`,
      longitude: round(xToLongitude(point[0]), 7),
      latitude: round(yToLatitude(point[1]), 7),
      feature: this.describe(feature),
      ...(other !== undefined && { other: this.describe(other) }),
      ...(size !== undefined && { pixels: this.toPixels(size) }),
      message,
    };
  }

  private describe(feature: Culprit): FaultyFeature {
    const { layers, featureLayer, attributes } = this.source;
    const { layer, id, properties } =
      typeof feature === 'number'
        ? {
            layer: layers[featureLayer[feature]].name,
            id: attributes.ids[feature],
            properties: propertiesOf(attributes, feature),
          }
        : feature;
    const shown = Object.entries(properties).filter(([key]) => !isWorkingKey(key));
    return { layer, ...(Number.isFinite(id) && { id }), properties: Object.fromEntries(shown) };
  }
}

function round(value: number, digits: number): number {
  return Math.round(value * 10 ** digits) / 10 ** digits;
}
