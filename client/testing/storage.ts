import { onTestFinished, vi } from 'vitest'

function storage(): Pick<Storage, 'getItem' | 'setItem' | 'removeItem'> {
  const items = new Map<string, string>()
  return {
    getItem: (key) => items.get(key) ?? null,
    setItem: (key, value) => void items.set(key, value),
    removeItem: (key) => void items.delete(key),
  }
}

/** Gives the running test a browser's storage, empty. */
export function stubStorage(): void {
  vi.stubGlobal('window', { localStorage: storage(), sessionStorage: storage() })
  onTestFinished(() => void vi.unstubAllGlobals())
}
