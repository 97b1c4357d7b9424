// Reads one set of data, and measures both sides' tiles against it.
import { expose, proxy } from 'comlink';
import type { Feature } from 'geojson';
import { DovetileError } from '../../src/core/base/errors.ts';
import { describeNotices } from '../../src/core/source/notices.ts';
import type { LayerFile, Position, Prepared, SampleName } from '../model.ts';
import { pixelAt, toLattice, toPosition } from '../projection.ts';
import { Gauge } from './gauge.ts';
import { guidesOf } from './guides.ts';
import { loadSample } from './samples.ts';
import { type FetchTile, TileReader } from './tile-reader.ts';
import { chooseTints } from './tints.ts';
import { Truth } from './truth.ts';

let truth: Truth;
let gauge: Gauge | undefined;

const analysis = {
  /** Both tilers get the same features: the input's geometry, a number as the id, and a tint. */
  async prepare(input: SampleName | LayerFile): Promise<Prepared> {
    const read: Feature[] =
      typeof input === 'string' ? await loadSample(input) : JSON.parse(await input.geojson.text()).features;
    const geometries = read.map(({ geometry }) => geometry ?? null);
    truth = new Truth(geometries);
    if (truth.outline.edges.count === 0) {
      const name = typeof input === 'string' ? input : input.name;
      throw new DovetileError('NOTHING_TO_DRAW', `${name} has no polygon, line or point to draw; choose another file`);
    }
    const tints = chooseTints(truth, geometries.length);
    const features = geometries.map((geometry, id) => ({
      type: 'Feature',
      id,
      properties: { tint: tints[id] },
      geometry,
    }));
    return {
      features: toBlob({ type: 'FeatureCollection', features }),
      guides: toBlob(guidesOf(truth)),
      bounds: truth.outline.source.bounds,
      notices: describeNotices(truth.outline.source.notices),
    };
  },

  /** For each probe that has one within reach, the nearest place where the source has something to magnify. */
  outlinesNear(probes: Position[], zoom: number, reachPixels: number): Position[] {
    const nearest = probes.map((probe) => truth.nearestTo(toLattice(probe), reachPixels * pixelAt(zoom)));
    return nearest.filter((point) => point !== undefined).map(toPosition);
  },

  readerOf(fetchTile: FetchTile, limitPixels: number) {
    gauge ??= new Gauge(truth);
    return proxy(new TileReader(truth, gauge, fetchTile, limitPixels));
  },
};

export type Analysis = typeof analysis;

function toBlob(geojson: object): Blob {
  return new Blob([JSON.stringify(geojson)], { type: 'application/geo+json' });
}

expose(analysis);
