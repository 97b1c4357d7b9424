import type { Layer } from '../../../core/source/attributes.ts';
import { fitted } from '../../../core/tiler/stats/fit.ts';
import type { Tilestats } from '../../../core/tiler/stats/tilestats.ts';
import { FigureSurvey } from '../../../core/tools/merge/figure-survey.ts';
import { layerStatsOf } from '../../../core/tools/merge/layer-stats.ts';
import type { Metadata } from '../../archive/tilejson.ts';
import type { MergeInput } from './merge-input.ts';
import type { Stages } from './merge-tiles.ts';
import type { MergeOptions } from './options.ts';

/** What tilers put for a field in place of a description. */
const TYPE_NAMES = /^(string|number|boolean|mixed)$/i;

type Choice = Pick<Stages, 'inputs' | 'plan' | 'bbox'>;

/** Whether a layer comes from one input alone, which records its statistics, and keeps all its features. */
function isIntact(layer: string, { inputs, plan, bbox }: Choice, { filter }: MergeOptions): boolean {
  const mayHave = ({ listed, stats }: MergeInput): boolean =>
    listed.some(({ id }) => id === layer) || stats.some((some) => some.layer === layer);
  const owners = inputs.filter((input) => mayHave(input) || !input.tileset.metadata.vector_layers);
  if (owners.length !== 1 || bbox || filter) return false;
  const [{ tileset, stats }] = owners;
  const own = stats.filter((some) => some.layer === layer);
  // Where ranges are given by zoom, they must reach the last.
  const lastZoom = own.some(({ attributes }) => attributes.some(({ byZoom }) => byZoom))
    ? plan.last
    : Math.min(plan.last, tileset.maxZoom);
  return own.length === 1 && plan.first <= tileset.minZoom && lastZoom === tileset.maxZoom;
}

/** What is to sum up a layer's properties, unless its input's statistics will do for all of them. */
export function figureSurveyFor(
  layer: string,
  choice: Choice,
  options: MergeOptions,
  written?: Set<string>,
): FigureSurvey | undefined {
  if (!isIntact(layer, choice, options)) return new FigureSurvey(() => true);
  return written?.size ? new FigureSurvey((property) => written.has(property)) : undefined;
}

/** In the order of the inputs and of their lists, which is the order that a style is made in. */
export function layersInOrder({ inputs, survey }: Stages): Layer[] {
  const names = new Set([...inputs.flatMap(({ listed }) => listed.map(({ id }) => id)), ...survey.layers.keys()]);
  return [...names].flatMap((name) => survey.layers.get(name)?.layer ?? []);
}

/** A layer's fields and zooms are those of its tiles. The inputs add their descriptions. */
export function vectorLayersOf(stages: Stages): Metadata['vector_layers'] {
  return layersInOrder(stages).map(({ name, fields, minZoom, maxZoom }) => {
    const listed = giversOf(name, stages).flatMap((input) => input.listed.filter(({ id }) => id === name));
    const describe = (field: string): string | undefined =>
      listed
        .map((layer) => Object(layer.fields)[field])
        .find((text) => typeof text === 'string' && text && !TYPE_NAMES.test(text));
    const description = listed.find((layer) => layer.description)?.description;
    const order = new Set([...listed.flatMap((layer) => Object.keys(Object(layer.fields))), ...Object.keys(fields)]);
    return {
      id: name,
      ...(typeof description === 'string' && { description }),
      fields: Object.fromEntries(
        [...order].filter((field) => field in fields).map((field) => [field, describe(field) ?? fields[field]]),
      ),
      minzoom: minZoom,
      maxzoom: maxZoom,
      ...(listed.some(({ independent }) => independent === true) && { independent: true as const }),
    };
  });
}

export function tilestatsOf(stages: Stages, options: MergeOptions): Tilestats {
  const { survey, reshaper } = stages;
  const layers = layersInOrder(stages).map((layer) => {
    const stats = layerStatsOf(layer, {
      recorded: giversOf(layer.name, stages).flatMap((input) =>
        input.stats.filter((some) => some.layer === layer.name),
      ),
      isIntact: isIntact(layer.name, stages, options),
      figures: survey.layers.get(layer.name)?.figures?.figures,
      changes: (property) => reshaper?.written.has(property) ?? false,
    });
    // Borders and labels are still that without their polygons, but are then of no layer.
    const { of, ...orphan } = stats;
    return of === undefined || survey.layers.has(of) ? stats : orphan;
  });
  return fitted({ layerCount: layers.length, layers });
}

function giversOf(layer: string, { inputs }: Stages): MergeInput[] {
  return inputs.filter(({ layersGiven }) => layersGiven.has(layer));
}
