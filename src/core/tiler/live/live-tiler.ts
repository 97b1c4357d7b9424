import type { Feature, Position } from 'geojson';
import { DovetileError } from '../../base/errors.ts';
import type { CheckedOptions, Settings } from '../../base/options.ts';
import { layerCensusesOf } from '../../generalise/layer-census.ts';
import { rulesOfLayers, schemeOf } from '../../generalise/scheme.ts';
import { extentAt } from '../../simplify/precision.ts';
import type { Layer } from '../../source/attributes.ts';
import type { CheckedFeature } from '../../source/geojson/check-feature.ts';
import type { JoinReport } from '../../source/join-report.ts';
import { type LayerFeatures, plainShaper, type Shaper } from '../../source/shaper.ts';
import type { Tile } from '../../tile/plain-tile.ts';
import { findNearMisses } from '../../topology/snapping/near-misses.ts';
import { censusOf } from '../census.ts';
import { describeTileset } from '../describe.ts';
import { OnDemandTiler } from '../on-demand.ts';
import { makingsOf } from '../tiler.ts';
import type { TilesetInfo } from '../tileset-info.ts';
import type { Makings } from '../tiling.ts';
import { addressOf, type PromoteId } from './address.ts';
import { childrenOf, clusterWithId } from './cluster-queries.ts';
import { type Edit, editsOf, type SourceDiff } from './diff.ts';
import type { Entry } from './entries.ts';
import { dataOf, edited, type Indexed, indexAll, type LiveSource } from './live-source.ts';
import { addVertex, moveVertex, nearestVertex, removeVertex } from './vertex-edits.ts';

export interface ChangedFeature {
  layer: string;
  feature: CheckedFeature;
}

/** What an edit did. */
export interface Change {
  /** Those that were added or changed, as they now are. */
  features: ChangedFeature[];
  /** False if the tile is sure to be as it was. It holds until the next edit. */
  touches(zoom: number, x: number, y: number): boolean;
}

interface Description {
  info: TilesetInfo;
  joins: JoinReport[];
  warnings: string[];
}

/**
 * Tiles on demand from features that can be edited. After any edits they are those of a fresh index with the same last
 * zoom. An edit that throws changes nothing.
 */
export class LiveTiler {
  private readonly shaper: Shaper;
  private readonly promoteId: PromoteId | undefined;
  private source: LiveSource;
  private settings: Settings;
  // Each of these is worked out when it is first needed after an edit.
  private knownMakings?: Makings;
  private knownTiles?: OnDemandTiler;
  private knownDescription?: Description;

  /** It keeps the features, which the caller must leave as they are. */
  constructor(data: LayerFeatures, options: CheckedOptions, extras: { shaper?: Shaper; promoteId?: PromoteId } = {}) {
    this.shaper = extras.shaper ?? plainShaper(options);
    this.promoteId = extras.promoteId;
    const indexed = indexAll(data, options, this.shaper);
    this.source = indexed.source;
    this.settings = indexed.tiler.settings;
    this.takeFindings(indexed);
    this.tiles.getReady();
  }

  get info(): TilesetInfo {
    return this.description.info;
  }

  get joins(): JoinReport[] {
    return this.description.joins;
  }

  get warnings(): string[] {
    return this.description.warnings;
  }

  /** As in `info`, but quicker after an edit, and with the fields of features that are gone. */
  get layers(): Layer[] {
    return this.makings.scheme.layers;
  }

  bytes(zoom: number, x: number, y: number): Uint8Array | undefined {
    return this.tiles.bytes(zoom, x, y);
  }

  plainTile(z: number, x: number, y: number): Tile | undefined {
    const features = this.tiles.features(z, x, y);
    return features && { z, x, y, extent: extentAt(z, this.settings), features };
  }

  setPixelRatio(pixelRatio: number): void {
    if (pixelRatio === this.settings.pixelRatio) return;
    this.settings = { ...this.settings, pixelRatio };
    this.knownMakings &&= { ...this.knownMakings, settings: this.settings };
    this.knownTiles = undefined;
  }

  data(): LayerFeatures {
    return dataOf(this.source.names, this.source.entries);
  }

  update(diff: SourceDiff, layer?: string): Change {
    const { names, entries } = this.source;
    if (layer === undefined ? names.length !== 1 : !names.includes(layer)) {
      const problem = layer === undefined ? 'the diff needs a layer' : `there is no layer "${layer}"`;
      throw new DovetileError('BAD_OPTION', `${problem}; name one of ${names.join(', ')}`);
    }
    return this.apply(editsOf(diff, addressOf(layer ?? names[0], entries, this.promoteId)));
  }

  nearestVertex(position: Position, withinMetres: number): Position | undefined {
    return nearestVertex(this.source.entries, position, withinMetres);
  }

  moveVertex(from: Position, to: Position): Change {
    return this.apply(moveVertex(this.source.entries, from, to));
  }

  addVertex(position: Position, withinMetres: number): Change {
    return this.apply(addVertex(this.source.entries, position, withinMetres));
  }

  removeVertex(position: Position): Change {
    return this.apply(removeVertex(this.source.entries, position));
  }

  clusterExpansionZoom(id: number): number {
    return clusterWithId(this.makings, id).expansionZoom;
  }

  clusterChildren(id: number): Feature[] {
    return childrenOf(this.makings, id, this.originals());
  }

  clusterLeaves(id: number, limit = 10, offset = 0): Feature[] {
    return clusterWithId(this.makings, id)
      .members.slice(offset, offset + limit)
      .map(this.originals());
  }

  private apply(edits: Edit[]): Change {
    const features = edits.flatMap(({ layer, feature }) => (feature ? { layer, feature } : []));
    if (edits.length === 0) return { features, touches: () => false };
    const result = edited(this.source, edits, this.settings, this.shaper);
    const tiles = this.knownTiles;
    this.source = result.source;
    this.knownMakings = this.knownTiles = this.knownDescription = undefined;
    if ('tiler' in result) {
      this.takeFindings(result);
      return { features, touches: () => true };
    }
    if (result.keepsGeometry && tiles?.takeAttributes(this.makings)) this.knownTiles = tiles;
    const tests: ((x: number, y: number) => boolean)[] = [];
    const touches = (zoom: number, x: number, y: number): boolean => {
      tests[zoom] ??= this.tiles.reachOfChange(result.boxes, zoom, result.keepsGeometry);
      return tests[zoom](x, y);
    };
    return { features, touches };
  }

  private takeFindings({ tiler: { topology, settings, scheme, grounds, info }, shaped }: Indexed): void {
    this.knownMakings = { topology, settings, scheme, grounds };
    this.knownDescription = { ...shaped, info };
  }

  private get makings(): Makings {
    const { settings } = this;
    const { topology } = this.source.joined;
    this.knownMakings ??= makingsOf(
      topology,
      layerCensusesOf(topology, rulesOfLayers(topology.layers, settings)),
      settings,
    )(settings);
    return this.knownMakings;
  }

  private get tiles(): OnDemandTiler {
    this.knownTiles ??= new OnDemandTiler(this.makings);
    return this.knownTiles;
  }

  private get description(): Description {
    this.knownDescription ??= describe(this.source, this.settings, this.shaper);
    return this.knownDescription;
  }

  /** By feature of the topology: the feature that was given. */
  private originals(): (feature: number) => Feature {
    const byFeature = this.source.entries.flatMap((entry): Entry[] => Array(entry.end - entry.first).fill(entry));
    return (feature) => byFeature[feature].feature as Feature;
  }
}

/** Bounds, fields and notices cannot be taken back feature by feature, so all are shaped again. None is joined again. */
function describe(
  { names, entries, joined: { topology } }: LiveSource,
  settings: Settings,
  shaper: Shaper,
): Description {
  const { source, joins, warnings } = shaper.all(dataOf(names, entries));
  const layers = topology.layers.map((layer) => ({
    ...layer,
    ...source.layers.find(({ name }) => name === layer.name),
  }));
  const census = censusOf(topology, settings);
  const scheme = schemeOf(layers, census.layers, settings);
  return {
    info: describeTileset(source, { scheme, census, nearMisses: findNearMisses(topology) }, settings),
    joins,
    warnings,
  };
}
