/** A deep copy that can be sent to a worker, as the proxies in which frameworks wrap their state cannot. */
export function withoutProxies<Value>(value: Value): Value {
  if (typeof value === 'function') return undefined as Value;
  if (typeof value !== 'object' || value === null || value instanceof Blob) return value;
  if (Array.isArray(value)) return value.map(withoutProxies) as Value;
  if ('toJSON' in value && typeof value.toJSON === 'function') return value.toJSON();
  return Object.fromEntries(Object.entries(value).map(([key, member]) => [key, withoutProxies(member)])) as Value;
}
