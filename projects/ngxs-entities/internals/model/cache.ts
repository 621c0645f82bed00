/** The value that a map holds for a key, which is made and kept if there is none. */
export function cached<K extends object, V>(map: WeakMap<K, V>, key: K, create: (key: K) => V): V {
  if (!map.has(key)) map.set(key, create(key));
  return map.get(key) as V;
}

/** Keeps one value for each key, for as long as both the key and the result are in use. */
export function oneFor<K extends object, V>(create: (key: K) => V): (key: K) => V {
  const values = new WeakMap<K, V>();
  return (key) => cached(values, key, create);
}
