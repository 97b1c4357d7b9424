// Which zooms the output has, and what becomes of an input that ends before the last of them.

import { DovetileError } from '../../../core/base/errors.ts';
import { listNames } from '../../../core/source/formats/list-names.ts';
import { type Bbox, boundsWithin } from '../../archive/bbox.ts';
import type { MergeInput } from './merge-input.ts';
import type { MergeOptions } from './options.ts';

/** Past so many zooms, overzooming makes thousands of tiles of each. */
const MANY_ZOOMS = 4;
/** In degrees: bounds that differ by less are taken for those of the same data. */
const BOUNDS_SLACK = 0.01;

/** A layer that another input has from a later zoom on, as where one tileset is built for each range of zooms. */
interface Handover {
  layer: string;
  heir: MergeInput;
  zoom: number;
}

export class ZoomPlan {
  readonly first: number;
  readonly last: number;
  private readonly inputs: MergeInput[];
  private readonly overzooms: boolean;
  private readonly handovers: Map<MergeInput, Handover[]>;

  /** Throws `BAD_OPTION` if the zooms or the box that are asked for miss every input. */
  constructor(all: MergeInput[], { minZoom = 0, maxZoom = Infinity, overzoom = true }: MergeOptions, bbox?: Bbox) {
    // An input that will give nothing must not make the others go deeper.
    const mayGive = (input: MergeInput): boolean =>
      (input.listed.length > 0 || input.layersMet.size === 0) &&
      (!bbox || boundsWithin(input.bounds, bbox) !== undefined);
    const inputs = all.some(mayGive) ? all.filter(mayGive) : all;
    const least = Math.min(...all.map(({ tileset }) => tileset.minZoom));
    const most = Math.max(...inputs.map(({ tileset }) => tileset.maxZoom));
    if (minZoom > most || maxZoom < least) {
      const owner = all.length === 1 ? `${all[0].path} has` : 'the tilesets have';
      throw new DovetileError(
        'BAD_OPTION',
        `${owner} no zoom ${minZoom > most ? minZoom : maxZoom}, but ${least} to ${most}`,
      );
    }
    const begun = inputs.filter(({ tileset }) => tileset.minZoom <= maxZoom);
    this.first = Math.max(least, minZoom);
    this.last = Math.min(maxZoom, Math.max(this.first, ...begun.map(({ tileset }) => tileset.maxZoom)));
    this.inputs = inputs;
    this.overzooms = overzoom;
    this.handovers = new Map(inputs.map((input) => [input, handoversOf(input, begun)]));
  }

  /** Gives the test for the layers that an input has at a zoom past its last, unless it has none. */
  overzoomedLayers(input: MergeInput, zoom: number): ((layer: string) => boolean) | undefined {
    const handovers = this.handovers.get(input);
    if (!this.overzooms || !handovers) return undefined;
    const goesOn = (name: string): boolean => !handovers.some((some) => some.layer === name && some.zoom <= zoom);
    return input.listed.length === 0 || input.listed.some(({ id }) => goesOn(id)) ? goesOn : undefined;
  }

  /** What a user should hear before the work starts. */
  get warnings(): string[] {
    return this.inputs.flatMap((input) => (input.tileset.maxZoom < this.last ? this.warningsOf(input) : []));
  }

  private warningsOf(input: MergeInput): string[] {
    const { path, tileset, listed } = input;
    const ending = `${path} ends at zoom ${tileset.maxZoom}`;
    const handovers = this.handovers.get(input) ?? [];
    const partial = handovers
      .filter(
        ({ layer }) =>
          !covers(
            handovers.filter((some) => some.layer === layer),
            input.bounds,
          ),
      )
      .map(({ layer, heir, zoom }) => {
        const cause = `from zoom ${zoom} its layer "${layer}" comes from ${heir.path}, which covers less`;
        return `${ending}, and ${cause}; elsewhere the layer disappears, unless the two have different names`;
      });
    const isHandedOver = (name: string, zoom: number) =>
      handovers.some((some) => some.layer === name && some.zoom <= zoom);
    const goOn = (zoom: number): string[] => listed.flatMap(({ id }) => (isHandedOver(id, zoom) ? [] : id));
    const remedy = `to end with it, give -z ${tileset.maxZoom}`;
    if (!this.overzooms && (listed.length === 0 || goOn(tileset.maxZoom + 1).length > 0)) {
      const layers = listed.length > 0 ? listNames(goOn(tileset.maxZoom + 1)) : 'its layers';
      return [...partial, `${ending}, so a map loses ${layers} on zooming in; leave out --no-overzoom, or ${remedy}`];
    }
    const depth = this.last - tileset.maxZoom;
    if (depth < MANY_ZOOMS || !this.overzoomedLayers(input, this.last)) return partial;
    const cost = `each of its tiles becomes up to ${(4 ** depth).toLocaleString('en-US')} at zoom ${this.last}`;
    return [
      ...partial,
      `${ending}, so ${cost}; if that is too many, give a lower -z or a --bbox, or keep it a source of its own`,
    ];
  }
}

function handoversOf(input: MergeInput, all: MergeInput[]): Handover[] {
  const neighbours = all.filter((other) => other !== input && boundsWithin(input.bounds, other.bounds));
  return neighbours.flatMap((heir) =>
    heir.listed.flatMap(({ id: layer, minzoom }) => {
      const zoom = Math.max(heir.tileset.minZoom, Number(minzoom) || 0);
      return zoom > input.tileset.maxZoom && input.listed.some(({ id }) => id === layer) ? { layer, heir, zoom } : [];
    }),
  );
}

function covers(handovers: Handover[], bounds: Bbox): boolean {
  const sides = (n: number): number[] => handovers.map(({ heir }) => heir.bounds[n]);
  return [0, 1].every(
    (n) =>
      Math.min(...sides(n)) <= bounds[n] + BOUNDS_SLACK && Math.max(...sides(n + 2)) >= bounds[n + 2] - BOUNDS_SLACK,
  );
}
