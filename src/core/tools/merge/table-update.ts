import type { Findings } from '../../source/features/findings.ts';
import { type Join, Joiner } from '../../source/features/join/joiner.ts';
import type { KeyIndex } from '../../source/features/join/key-index.ts';
import { keyText } from '../../source/features/join/table.ts';
import { joinRulesFor } from '../../source/features/join-plans.ts';
import type { ShapingOptions } from '../../source/features/options.ts';
import { storable } from '../layers/layer-builder.ts';
import { changed, type ExactValue, type LayerFeature, type TileLayer } from '../layers/tile-layer.ts';
import { messageOf, valueReader } from '../layers/values.ts';

/** Keys with no row are remembered up to this many. Past it, one may be counted again. */
const MOST_UNMATCHED_KEYS = 2 ** 18;

/** What a table gives one key. A column with no value takes the old one away. */
type Row = { column: string; value: ExactValue | undefined; message: Uint8Array | undefined }[];

/**
 * A build's join, for the features of one layer that are in tiles already. A column takes the place of the property of
 * its name. A feature comes by in every tile that draws it, so each key is looked up, and counted, once.
 */
export class TableUpdate {
  /** The table's columns of which a feature with no row has a value from before. */
  readonly staleColumns = new Set<string>();
  private readonly join: Join;
  private readonly joiner: Joiner;
  private readonly rows = new Map<string, Row>();
  private readonly cells = new Map<string, Map<ExactValue | undefined, Row[number]>>();
  private readonly unmatched = new Set<string>();
  /** By zoom. */
  private readonly withoutKey: number[] = [];

  constructor(join: Join, index: KeyIndex, options: ShapingOptions, findings: Findings) {
    this.join = join;
    this.joiner = new Joiner(join, index, findings.layer, joinRulesFor(options, findings.layer, join.table));
    findings.joined = { join: 0, tally: this.joiner.tally };
  }

  /** Gives the very same layer if no value changes. Otherwise it may hold values twice, and some that are not used. */
  applyTo(layer: TileLayer, zoom: number): TileLayer {
    const { key: keyName, table } = this.join;
    const keys = layer.keys.slice();
    const values = layer.values.slice();
    const valueAt = valueReader(layer);
    const numberOf = (column: string): number => (keys.includes(column) ? keys.indexOf(column) : keys.push(column) - 1);
    const propertyOf = ({ tags }: LayerFeature, key: string): ExactValue | undefined => {
      for (let t = tags.length - 2; t >= 0; t -= 2) if (keys[tags[t]] === key) return valueAt(tags[t + 1]);
      return undefined;
    };
    const areColumns = layer.keys.map((key) => key !== keyName && table.columns.includes(key));

    const features = layer.features.map((feature) => {
      const key = keyText(propertyOf(feature, keyName) ?? (keyName === 'id' ? feature.id : undefined));
      const row = key === '' ? this.countKeyless(layer, zoom) : (this.rows.get(key) ?? this.lookUp(key));
      const tags: number[] = [];
      if (!row) {
        for (let t = 0; t < feature.tags.length; t += 2)
          if (areColumns[feature.tags[t]]) this.staleColumns.add(keys[feature.tags[t]]);
      }
      if (!row || row.every(({ column, value }) => propertyOf(feature, column) === value)) return feature;
      for (let t = 0; t < feature.tags.length; t += 2) {
        if (!areColumns[feature.tags[t]]) tags.push(feature.tags[t], feature.tags[t + 1]);
      }
      for (const { column, message } of row) if (message) tags.push(numberOf(column), values.push(message) - 1);
      return { id: feature.id, type: feature.type, tags, geometry: feature.geometry };
    });
    return features.every((feature, n) => feature === layer.features[n])
      ? layer
      : changed(layer, { keys, values, features });
  }

  private lookUp(key: string): Row | undefined {
    const { unmatched, joiner, join } = this;
    if (unmatched.has(key)) return undefined;
    const [row, missesBefore] = [Object.create(null), joiner.tally.unmatched.count];
    row[join.key] = key;
    joiner.addRow(row, undefined);
    if (joiner.tally.unmatched.count > missesBefore) {
      if (unmatched.size === MOST_UNMATCHED_KEYS) unmatched.clear();
      unmatched.add(key);
      return undefined;
    }
    const columns = new Set([...join.table.columns, ...Object.keys(row)]);
    columns.delete(join.key);
    this.rows.set(
      key,
      [...columns].map((column) => this.cellOf(column, storable(row[column]))),
    );
    return this.rows.get(key);
  }

  /** Rows share their equal cells. */
  private cellOf(column: string, value: ExactValue | undefined): Row[number] {
    const known = this.cells.get(column) ?? new Map();
    const cell = known.get(value) ?? { column, value, message: value === undefined ? undefined : messageOf(value) };
    this.cells.set(column, known.set(value, cell));
    return cell;
  }

  /** These cannot be told apart, so the zoom that has the most gives their number. */
  private countKeyless({ keys }: TileLayer, zoom: number): undefined {
    const { tally } = this.joiner;
    this.withoutKey[zoom] = (this.withoutKey[zoom] ?? 0) + 1;
    tally.withoutKey = Math.max(tally.withoutKey, this.withoutKey[zoom]);
    tally.propertyNames ??= keys;
  }
}
