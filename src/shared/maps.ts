/** A Map or a WeakMap. */
interface Store<K, V> {
  has(key: K): boolean;
  get(key: K): V | undefined;
  set(key: K, value: V): unknown;
}

/** Returns what the map holds for a key, making it first if need be. */
export function remember<K, V>(map: Store<K, V>, key: K, make: () => V): V {
  let value = map.get(key);
  if (value === undefined && !map.has(key)) map.set(key, (value = make()));
  return value as V;
}

export function append<K, V>(map: Map<K, V[]>, key: K, value: V): void {
  remember(map, key, () => []).push(value);
}

export function groupBy<K, V>(values: Iterable<V>, keyOf: (value: V) => K): Map<K, V[]> {
  const groups = new Map<K, V[]>();
  for (const value of values) append(groups, keyOf(value), value);
  return groups;
}

/**
 * Makes a cache with a compartment for each owner, which is dropped with that owner. Most owners are a
 * `ModuleGraph`, so what was worked out from the disk lasts until the disk changes.
 */
export function createCache<V>(): (owner: object, key: string, make: () => V) => V {
  const compartments = new WeakMap<object, Map<string, V>>();
  return (owner, key, make) =>
    remember(
      remember(compartments, owner, () => new Map<string, V>()),
      key,
      make,
    );
}

/** A record's own value for a key, so that `constructor` is none. */
export function own<T>(record: Record<string, T>, key: string): T | undefined {
  return Object.hasOwn(record, key) ? record[key] : undefined;
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return Object.prototype.toString.call(value) === '[object Object]';
}
