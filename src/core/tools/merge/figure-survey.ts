import { BytesTable } from '../../base/bytes-table.ts';
import { IntList } from '../../base/lists.ts';
import { quantilesOf } from '../../tiler/stats/histogram.ts';
import {
  addLayerSummaries,
  emptySummary,
  type LayerSummary,
  layerSummariser,
} from '../../tiler/stats/layer-summary.ts';
import type { LayerFeature, TileLayer } from '../layers/tile-layer.ts';
import { isUsualValue, messageOf, valueReader } from '../layers/values.ts';

/** Features are summed up once they have this many values. */
const BATCH_VALUES = 1 << 17;

/** What the tiles say of one layer's properties. */
export interface Figures {
  /** Of all features at all zooms. */
  every: LayerSummary;
  /** Of the zoom with the most features within the bounds, and of those alone. */
  fullest: LayerSummary;
  /** By zoom, and then by property. */
  quantiles: Map<string, number[]>[];
}

/** Some features, in the form that a build sums up. */
class Batch {
  private readonly types = new IntList();
  private readonly tagStart = new IntList();
  private readonly tags = new IntList();
  private readonly keys = new Map<string, number>();
  private readonly values = new BytesTable();

  get isFull(): boolean {
    return this.tags.length + this.types.length > 2 * BATCH_VALUES;
  }

  /** Gives the function that adds a feature of one tile's layer. */
  adderFor(layer: TileLayer, wants: (key: string) => boolean): (feature: LayerFeature) => void {
    const { keys, values } = this;
    const keyNumbers = layer.keys.map((key) =>
      wants(key) ? keys.set(key, keys.get(key) ?? keys.size).get(key) : undefined,
    );
    const valueAt = valueReader(layer);
    const inUsualForm = (n: number): Uint8Array | undefined => {
      const value = valueAt(n);
      return value === undefined ? undefined : messageOf(Number(value));
    };
    return ({ type, tags }) => {
      this.types.push(type);
      this.tagStart.push(this.tags.length);
      for (let t = 0; t < tags.length; t += 2) {
        const key = keyNumbers[tags[t]];
        if (key === undefined) continue;
        const message = isUsualValue(layer.values[tags[t + 1]]) ? layer.values[tags[t + 1]] : inUsualForm(tags[t + 1]);
        if (message) this.tags.pushPair(key, values.number(message, 0, message.length));
      }
    };
  }

  summarise(): LayerSummary {
    const { types, tagStart, tags, keys, values } = this;
    tagStart.push(tags.length);
    const attributes = {
      ids: new Float64Array(0),
      idIsProperty: new Int32Array(0),
      tagStart: tagStart.view(),
      tags: tags.view(),
      keys: [...keys.keys()],
      valueStart: values.starts.view(),
      valueBytes: values.view(),
    };
    return layerSummariser({ attributes, featureType: types.view() })(types.view().map((_, n) => n));
  }
}

/** Takes one layer's features, zoom by zoom and each once a zoom. */
export class FigureSurvey {
  readonly figures: Figures = { every: emptySummary(), fullest: emptySummary(), quantiles: [] };
  private readonly wants: (property: string) => boolean;
  /** These two are of the features within the bounds, and of the others. */
  private batches = [new Batch(), new Batch()];
  private summaries = [emptySummary(), emptySummary()];

  /** `wants` picks the properties to sum up. */
  constructor(wants: (property: string) => boolean) {
    this.wants = wants;
  }

  /** Gives the function that adds a feature of one tile's layer. */
  adderFor(layer: TileLayer): (feature: LayerFeature, isInBounds: boolean) => void {
    if (this.batches.some(({ isFull }) => isFull)) this.endBatches();
    const adders: ((feature: LayerFeature) => void)[] = [];
    return (feature, isInBounds) => {
      const n = isInBounds ? 0 : 1;
      adders[n] ??= this.batches[n].adderFor(layer, this.wants);
      adders[n](feature);
    };
  }

  private endBatches(): void {
    this.summaries = this.batches.map((batch, n) => addLayerSummaries(this.summaries[n], batch.summarise()));
    this.batches = [new Batch(), new Batch()];
  }

  endZoom(zoom: number): void {
    const { figures } = this;
    this.endBatches();
    const [within, beyond] = this.summaries;
    this.summaries = [emptySummary(), emptySummary()];
    figures.every = addLayerSummaries(figures.every, addLayerSummaries(within, beyond));
    if (featureCountOf(within) >= featureCountOf(figures.fullest)) figures.fullest = within;
    figures.quantiles[zoom] = new Map(
      within.columns.flatMap(({ name, histogram }) => (histogram ? [[name, quantilesOf(histogram)]] : [])),
    );
  }
}

export function featureCountOf({ counts }: LayerSummary): number {
  return counts.reduce((sum, count) => sum + count);
}
