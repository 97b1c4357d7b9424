import { DovetileError } from '../../base/errors.ts';
import type { CheckedFeature } from '../../source/geojson/check-feature.ts';
import { topoJsonText } from './topojson.ts';

export interface TextFormat {
  isFolder: false;
  keepsLayers: boolean;
  /** The file, in pieces. `layers` lists the numbers of each layer's features. */
  text(features: CheckedFeature[], layers: Map<string, number[]>): Iterable<string>;
}

const collection: TextFormat = {
  isFolder: false,
  keepsLayers: false,
  *text(features) {
    yield '{"type":"FeatureCollection","features":[';
    for (const [n, feature] of features.entries()) yield `${n > 0 ? ',' : ''}\n${textOf(feature)}`;
    yield '\n]}\n';
  },
};

const featureLines: TextFormat = {
  isFolder: false,
  keepsLayers: false,
  *text(features) {
    for (const feature of features) yield `${textOf(feature)}\n`;
  },
};

const FORMAT_BY_ENDING = new Map<string, TextFormat>([
  ['.geojson', collection],
  ['.json', collection],
  ['.geojsonl', featureLines],
  ['.ndjson', featureLines],
  ['.jsonl', featureLines],
  ['.topojson', { isFolder: false, keepsLayers: true, text: topoJsonText }],
]);

/** The format that an output's name asks for. */
export function textFormatOf(path: string): TextFormat {
  const ending = path
    .toLowerCase()
    .replace(/\.topo\.json$/, '.topojson')
    .match(/\.\w+$/)?.[0];
  const format = FORMAT_BY_ENDING.get(ending ?? '');
  if (format) return format;
  const remedy = 'end it in .geojson, in .geojsonl for one feature a line, or in .topojson';
  throw new DovetileError('BAD_OPTION', `the output ${path} has no known ending; ${remedy}`);
}

/** GeoJSON requires the type and the properties, which lenient input may lack. */
function textOf({ type = 'Feature', properties = null, geometry, ...others }: CheckedFeature): string {
  return JSON.stringify({ type, ...others, properties, geometry });
}
