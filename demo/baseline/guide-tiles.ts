import type { FeatureCollection } from 'geojson';
import GeoJSONVT from 'geojson-vt';

/** An eighth of a pixel, so that a guide is where its source is. */
const TOLERANCE = 1;

type Tile = NonNullable<ReturnType<GeoJSONVT['getTile']>>;

/** Tiles of the guides, in which the loud colour of a border can reach no farther than half its width. */
export class GuideTiles {
  private readonly index: GeoJSONVT;

  constructor(guides: FeatureCollection) {
    this.index = new GeoJSONVT(guides, { tolerance: TOLERANCE });
  }

  getTile(zoom: number, x: number, y: number): Tile | null {
    const tile = this.index.getTile(zoom, x, y);
    if (!tile) return null;
    const features = tile.features.map((feature) =>
      feature.type === 2 && feature.tags?.kind === 'border'
        ? { ...feature, geometry: feature.geometry.flatMap(withoutJoins) }
        : feature,
    );
    return { ...tile, features };
  }
}

/**
 * MapLibre moves the inner corner of a join by up to the line's whole width. Between segments shorter than that, the
 * corner sticks out as a spike, past the band that hides a coast. Single segments have no joins.
 */
function withoutJoins<Point>(line: Point[]): Point[][] {
  return line.slice(1).map((end, n) => [line[n], end]);
}
