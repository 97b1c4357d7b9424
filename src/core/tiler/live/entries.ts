import { emptyBoxes, widenToBox } from '../../base/boxes.ts';
import type { CheckedFeature } from '../../source/geojson/check-feature.ts';
import { joinSources } from '../../source/join-sources.ts';
import { selectFeatures } from '../../source/select-features.ts';
import type { LayerFeatures, Shaped } from '../../source/shaper.ts';
import type { Source } from '../../source/source.ts';
import { asShared } from '../../topology/arcs/sheets.ts';
import { boxesOfPaths } from '../pieces/cover.ts';
import type { BoxedGeometry } from '../pieces/touching.ts';

/** A feature as it was given, and the features from `first` up to `end` of a source that it became. */
export interface Entry {
  layer: string;
  feature: CheckedFeature;
  holder: Holder;
  first: number;
  end: number;
}

/** The source that some entries are in. What edits need of it is worked out at the first. */
export class Holder {
  readonly source: Source;
  private known?: BoxedGeometry & { featureBoxes: Float64Array };

  constructor(source: Source) {
    this.source = source;
  }

  /** As the shared sheet sees it. */
  get geometry(): BoxedGeometry & { featureBoxes: Float64Array } {
    if (this.known) return this.known;
    const { xy, pathStart, featureStart, featureType } = asShared(this.source);
    const pathBoxes = boxesOfPaths(this.source);
    const featureBoxes = emptyBoxes(featureType.length);
    featureType.forEach((_, feature) => {
      for (let p = featureStart[feature]; p < featureStart[feature + 1]; p++)
        widenToBox(featureBoxes, 4 * feature, pathBoxes, 4 * p);
    });
    this.known = { xy, pathStart, featureStart, featureType, pathBoxes, featureBoxes };
    return this.known;
  }
}

/** All in one holder. */
export function entriesOf(
  data: LayerFeatures,
  { source, featureEnds }: Pick<Shaped, 'source' | 'featureEnds'>,
): Entry[] {
  const holder = new Holder(source);
  let n = 0;
  return data.flatMap(([layer, features]) =>
    features.map((feature) => ({
      layer,
      feature,
      holder,
      first: n === 0 ? 0 : featureEnds[n - 1],
      end: featureEnds[n++],
    })),
  );
}

/** In a holder of its own, so that it keeps no other's geometry from being freed. */
export function detached(entry: Entry): Entry {
  return { ...entry, holder: new Holder(sourceOfEntry(entry)), first: 0, end: entry.end - entry.first };
}

/** `header` has the layers, and no feature. */
export function sourceOfEntries(header: Source, entries: Entry[]): Source {
  return { ...joinSources([header, ...entries.map(sourceOfEntry)]), layers: header.layers };
}

export function geometryOfEntry({ holder: { geometry }, first, end }: Entry): BoxedGeometry {
  return {
    ...geometry,
    featureStart: geometry.featureStart.subarray(first, end + 1),
    featureType: geometry.featureType.subarray(first, end),
  };
}

export function boxesOfEntries(entries: Entry[]): Float64Array {
  return Float64Array.from(
    entries.flatMap(({ holder, first, end }) => [...holder.geometry.featureBoxes.subarray(4 * first, 4 * end)]),
  );
}

export function verticesOf({ holder: { source }, first, end }: Entry): number {
  return source.pathStart[source.featureStart[end]] - source.pathStart[source.featureStart[first]];
}

/** Those with a feature whose box meets a box. */
export function entriesIn(entries: Entry[], [minX, minY, maxX, maxY]: Iterable<number>): Entry[] {
  return entries.filter(({ holder, first, end }) => {
    const boxes = holder.geometry.featureBoxes;
    for (let at = 4 * first; at < 4 * end; at += 4) {
      if (boxes[at] <= maxX && boxes[at + 2] >= minX && boxes[at + 1] <= maxY && boxes[at + 3] >= minY) return true;
    }
    return false;
  });
}

function sourceOfEntry({ holder, first, end }: Entry): Source {
  return selectFeatures(
    holder.source,
    new Int32Array(end - first).map((_, n) => first + n),
  );
}
