import { PbfReader } from 'pbf';

/** Columns of ids and geometry have lower types, and no name. */
const FIRST_PROPERTY_COLUMN = 10;
/** Signed and unsigned, each with and without nulls. */
const COLUMNS_OF_64_BITS = [20, 21, 22, 23];
const NESTED_COLUMN = 31;
const PROPERTIES_NAMED = 3;

const FAULTS = {
  mixed: {
    problem: 'MapLibre GL JS 5 cannot read a MapLibre Tile in which a property has values of several types',
    remedy: 'give each one type, drop it with -x, or use --tile-format mvt',
  },
  wide: {
    problem: 'MapLibre GL JS 5 reads whole numbers past 32 bits in a MapLibre Tile as BigInt, and not as numbers',
    remedy: 'store them as text, drop them with -x, or use --tile-format mvt',
  },
};
type Fault = keyof typeof FAULTS;

/** Notes the columns of our MapLibre Tiles that MapLibre GL JS 6 reads and 5 does not. */
export class NewerColumns {
  /** By fault and property: the first tile that has it. */
  private readonly found: Record<Fault, Map<string, string>> = { mixed: new Map(), wide: new Map() };

  /** Reads only the start of each layer, which lists its columns. */
  add(mlt: Uint8Array, addressOf: () => string): void {
    const reader = new PbfReader(mlt);
    while (reader.pos < mlt.length) {
      const end = reader.readVarint() + reader.pos;
      const [_tag, layer, _extent] = [reader.readVarint(), reader.readString(), reader.readVarint()];
      for (let columns = reader.readVarint(); columns > 0; columns--) {
        const type = reader.readVarint();
        if (type < FIRST_PROPERTY_COLUMN) continue;
        const name = reader.readString();
        // The number of its children, which is 0.
        if (type === NESTED_COLUMN) reader.readVarint();
        else if (!COLUMNS_OF_64_BITS.includes(type)) continue;
        const found = this.found[type === NESTED_COLUMN ? 'mixed' : 'wide'];
        const property = `"${name}" of layer "${layer}"`;
        if (!found.has(property)) found.set(property, addressOf());
      }
      reader.pos = end;
    }
  }

  get warnings(): string[] {
    return Object.entries(FAULTS).flatMap(([fault, { problem, remedy }]) => {
      const all = Array.from(this.found[fault as Fault], ([property, tile]) => `${property} in tile ${tile}`);
      const others = all.length > PROPERTIES_NAMED ? ` and ${all.length - PROPERTIES_NAMED} more` : '';
      return all.length > 0 ? [`${problem}: ${all.slice(0, PROPERTIES_NAMED).join(', ')}${others}; ${remedy}`] : [];
    });
  }
}
