/** The values that were asked for last, up to a count. */
export class Recent<Key, Value> {
  private readonly most: number;
  /** The one used longest ago comes first. */
  private readonly values = new Map<Key, Value>();

  constructor(most: number) {
    this.most = most;
  }

  has(key: Key): boolean {
    return this.values.has(key);
  }

  get(key: Key, make: () => Value): Value {
    const { values } = this;
    const value = values.has(key) ? (values.get(key) as Value) : make();
    values.delete(key);
    values.set(key, value);
    if (values.size > this.most) values.delete(values.keys().next().value as Key);
    return value;
  }
}
