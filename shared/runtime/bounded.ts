/** Keeps at least the newest `bound` items. It trims in bulk, so that appending stays cheap. */
export function appendBounded<T>(items: T[], item: T, bound: number): void {
  items.push(item)
  if (items.length > bound * 1.25) items.splice(0, items.length - bound)
}

/** Sets a key as the newest, and forgets the oldest once there are more than `bound`. */
export function setBounded<K, V>(map: Map<K, V>, key: K, value: V, bound: number): void {
  map.delete(key)
  map.set(key, value)
  for (const oldest of map.keys()) {
    if (map.size <= bound) return
    map.delete(oldest)
  }
}
