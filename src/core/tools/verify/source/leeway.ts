import { hasZoom } from '../../../base/zoom-set.ts';
import { pixelAt } from '../../../source/mercator.ts';
import { LINE, POINT, POLYGON, type Source } from '../../../source/source.ts';
import { type LayerRules, layerRulesOf } from './layer-rules.ts';

/** What the options let one zoom do with a layer's points, lines or polygons. Sizes are on the lattice, and 0 is off. */
export interface Leeway {
  layer: number;
  type: number;
  rules: LayerRules;
  /** The property that they are dissolved by. */
  key?: string;
  minArea: number;
  minLength: number;
  clusterRadius: number;
  spacing: number;
  /** Whether there is a limit on a tile's bytes, and whether they are taken to have been thinned for it. */
  isLimited: boolean;
  isThinned: boolean;
}

interface Circumstances {
  zoom: number;
  isLastZoom: boolean;
  isLimited: boolean;
}

/** Those of one zoom. None is thinned at first. */
export class Leeways {
  private readonly source: Source;
  readonly all: Leeway[];

  constructor(source: Source, rules: LayerRules[], circumstances: Circumstances) {
    this.source = source;
    this.all = rules.flatMap((ofLayer, layer) =>
      [POINT, LINE, POLYGON].map((type) => leewayOf(ofLayer, layer, type, circumstances)),
    );
  }

  of(layer: number, type: number): Leeway | undefined {
    return type >= POINT && type <= POLYGON ? this.all[POLYGON * layer + type - POINT] : undefined;
  }

  ofFeature(feature: number): Leeway {
    return this.of(this.source.featureLayer[feature], this.source.featureType[feature]) as Leeway;
  }
}

export function noLeeways(source: Source): Leeways {
  return new Leeways(source, layerRulesOf(source, {}), { zoom: 0, isLastZoom: true, isLimited: false });
}

export const mergesFaces = ({ type, minArea, isThinned }: Leeway): boolean =>
  type === POLYGON && (minArea > 0 || isThinned);

/** The same, before it is known what is thinned. */
export const mayMergeFaces = ({ type, minArea, isLimited }: Leeway): boolean =>
  type === POLYGON && (minArea > 0 || isLimited);

/** A limit on a tile's bytes may cluster even the last zoom. */
export const mayHaveClusters = ({ type, rules, clusterRadius, isLimited }: Leeway): boolean =>
  clusterRadius > 0 || (type === POINT && isLimited && rules.clusterPixels > 0);

export const mayLackPoints = ({ type, clusterRadius, spacing, isThinned }: Leeway): boolean =>
  type === POINT && (clusterRadius > 0 || spacing > 0 || isThinned);

function leewayOf(rules: LayerRules, layer: number, type: number, circumstances: Circumstances): Leeway {
  const { zoom, isLastZoom, isLimited } = circumstances;
  const pixel = pixelAt(zoom);
  const gathers = type === POINT && !isLastZoom;
  return {
    layer,
    type,
    rules,
    key: type === POINT ? undefined : rules.levels.find(({ zooms }) => hasZoom(zooms, zoom))?.key,
    minArea: type === POLYGON ? rules.minSquarePixels * pixel * pixel : 0,
    minLength: type === LINE ? rules.minLengthPixels * pixel : 0,
    clusterRadius: gathers ? rules.clusterPixels * pixel : 0,
    spacing: gathers ? rules.spacingPixels * pixel : 0,
    isLimited,
    isThinned: false,
  };
}
