// The metadata of a merge. What the tiles show is taken from them, and what an input says is kept where it is still true.

import { listNames } from '../../../core/source/formats/list-names.ts';
import { type Bbox, boundsWithin } from '../../archive/bbox.ts';
import type { Center, Centering } from '../../archive/center/center.ts';
import type { Described, Metadata } from '../../archive/tilejson.ts';
import { layersInOrder, tilestatsOf, vectorLayersOf } from './describe-layers.ts';
import type { MergeInput } from './merge-input.ts';
import type { Stages } from './merge-tiles.ts';
import type { MergeOptions } from './options.ts';
import type { Bounds } from './output-survey.ts';

/** Keys that are worked out here, or that tell how an input was made or stored. Other text is passed on. */
const OWN_KEYS =
  /^(name|description|attribution|generator(_options)?|(built_)?(min|max)zoom|format|encoding|compression|scheme|tilejson|id|basename|filesize|mtime|strategies|tippecanoe_decisions|antimeridian_adjusted_bounds|agg_tiles_hash\w*|tilestats)$/;
const CREDIT_SEPARATOR = ' | ';

type Zooms = { minZoom: number; maxZoom: number };

export interface Description {
  described: Described;
  /** What takes the place of a build's metadata. */
  given: Partial<Metadata>;
  warnings: string[];
}

export function describeOutput(stages: Stages, zooms: Zooms, options: MergeOptions): Description {
  const givers = stages.inputs.filter(({ layersGiven }) => layersGiven.size > 0);
  const textsOf = (key: string): string[] => distinct(givers.map(({ tileset }) => tileset.metadata[key]));
  const layers = layersInOrder(stages);
  const bounds = boundsOf(givers, stages, options);
  const { center, warnings } = centerOf(givers, bounds, zooms, stages, options);
  const built = builtZoomsOf(givers, zooms, options);
  const coarse = givers.filter((input) => isOurs(input) && input.tileset.builtZooms[1] > built.maxZoom);
  const cutNote = `The last zoom, ${zooms.maxZoom}, was not built to be the last, so a map that zooms past it shows more than half a pixel of error.`;
  const concessions = distinct([
    ...givers.flatMap((input) => concessionsOf(input, zooms)),
    coarse.length > 0 && cutNote,
  ]);
  // `verify` holds the last zoom of a build to an eighth of the pixel.
  const isLikeBuild = givers.every((input) => isOurs(input) && input.tileset.builtZooms[1] === built.maxZoom);
  const description = options.description ?? textsOf('description').join('\n');
  const credits = distinct(textsOf('attribution').flatMap((text) => text.split(CREDIT_SEPARATOR)));
  const attribution = options.attribution ?? credits.join(CREDIT_SEPARATOR);
  const given = {
    ...passedOn(givers),
    name: options.name ?? nameOf(givers) ?? layers.map(({ name }) => name).join(', '),
    ...(description && { description }),
    ...(attribution && { attribution }),
    generator: isLikeBuild ? 'dovetile' : 'dovetile merge',
    vector_layers: vectorLayersOf(stages),
    tilestats: tilestatsOf(stages, options),
  };
  return {
    described: { ...zooms, bounds, center, layers, built, concessions },
    given: given as Partial<Metadata>,
    warnings: coarse.length > 0 ? [...warnings, cutNote] : warnings,
  };
}

function isOurs({ tileset }: MergeInput): boolean {
  return tileset.metadata.generator === 'dovetile';
}

function distinct(texts: unknown[]): string[] {
  return [...new Set(texts.filter((text) => typeof text === 'string' && text !== '') as string[])];
}

/** Whether every feature of these inputs is in the output. */
function keepsAll(givers: MergeInput[], { plan, bbox }: Stages, { filter }: MergeOptions): boolean {
  const isWhole = (input: MergeInput): boolean =>
    plan.first <= input.tileset.minZoom &&
    plan.last >= input.tileset.maxZoom &&
    input.layersGiven.size === input.layersMet.size;
  return !bbox && !filter && givers.every(isWhole);
}

function boundsOf(givers: MergeInput[], stages: Stages, options: MergeOptions): Bounds {
  const { bbox, survey } = stages;
  const stated = [0, 1, 2, 3].map((n) =>
    (n < 2 ? Math.min : Math.max)(...givers.map(({ bounds }) => bounds[n])),
  ) as Bounds;
  if (keepsAll(givers, stages, options) && givers.every(({ tileset }) => tileset.metadata.bounds)) return stated;
  const within = (bounds: Bounds, box: Bbox | undefined): Bounds => (box && boundsWithin(bounds, box)) ?? bounds;
  // The tiles of a box may hold features though the box itself has none.
  const drawn = survey.bounds ?? within([-180, -90, 180, 90], bbox);
  return within(within(drawn, stated), bbox);
}

function centerOf(
  givers: MergeInput[],
  bounds: Bounds,
  zooms: Zooms,
  stages: Stages,
  options: MergeOptions,
): Centering {
  const [longitude, latitude, zoom] = (givers[0].tileset.metadata.center ?? []) as Center;
  const isInBounds = longitude >= bounds[0] && longitude <= bounds[2] && latitude >= bounds[1] && latitude <= bounds[3];
  const isStillGood = isInBounds && Number.isInteger(zoom) && zoom >= zooms.minZoom && zoom <= zooms.maxZoom;
  if (options.center || givers.length > 1 || !isStillGood || !keepsAll(givers, stages, options)) {
    return stages.survey.centerWithin(bounds, zooms);
  }
  return { center: [longitude, latitude, zoom], warnings: [] };
}

/** The zooms that `verify` is to check, of which the first or last may have no tile. */
function builtZoomsOf(givers: MergeInput[], zooms: Zooms, { minZoom = 0, maxZoom = Infinity }: MergeOptions): Zooms {
  const built = givers.filter(isOurs).map(({ tileset }) => tileset.builtZooms);
  return {
    minZoom: Math.max(minZoom, Math.min(zooms.minZoom, ...built.map(([first]) => first))),
    maxZoom: Math.min(maxZoom, Math.max(zooms.maxZoom, ...built.map(([, last]) => last))),
  };
}

/** A build's concession is of one layer if it names one. */
function concessionsOf(input: MergeInput, { maxZoom }: Zooms): string[] {
  const { tileset, layersMet, layersGiven, layersOverzoomed } = input;
  const own = distinct([tileset.metadata.concessions].flat()).flatMap((sentence) => {
    const layer = [...layersMet].find((name) => sentence.includes(`ayer "${name}"`));
    if (layer === undefined) return sentence;
    const name = input.nameOf(layer);
    return input.keeps(layer) && layersGiven.has(name)
      ? sentence.replace(`ayer "${layer}"`, () => `ayer "${name}"`)
      : [];
  });
  const overzoomed = maxZoom > tileset.maxZoom ? [...layersOverzoomed].filter((name) => layersGiven.has(name)) : [];
  return [
    ...own,
    ...overzoomed.map(
      (name) => `Layer ${listNames([name])} is overzoomed from zoom ${tileset.maxZoom}, and gains no detail after it.`,
    ),
  ];
}

/** Undefined if each input is only named after its layers, as the output then is. */
function nameOf(givers: MergeInput[]): string | undefined {
  const isOwnName = ({ tileset: { metadata } }: MergeInput): boolean =>
    !!metadata.name &&
    metadata.name !== ((metadata.vector_layers ?? []) as { id: string }[]).map(({ id }) => id).join(', ');
  if (!givers.some(isOwnName)) return undefined;
  return distinct(
    givers.map((input) => (isOwnName(input) ? input.tileset.metadata.name : [...input.layersGiven].join(', '))),
  ).join(', ');
}

/** Text such as a licence or a version, on which all inputs that have it agree. */
function passedOn(givers: MergeInput[]): Record<string, string> {
  const keys = distinct(givers.flatMap(({ tileset }) => Object.keys(tileset.metadata))).filter(
    (key) => !OWN_KEYS.test(key),
  );
  const entries = keys.map((key) => [key, ...distinct(givers.map(({ tileset }) => tileset.metadata[key]))]);
  return Object.fromEntries(entries.filter((entry) => entry.length === 2));
}
