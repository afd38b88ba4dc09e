// Makes the built page's modules run with no server. Each is given an address of its own, and the
// names by which the others ask for it are replaced with that.

/** The global function through which a module finds one that it imports later. */
export const FINDER = 'cohortFile'

const REFERENCE = /(import\()?(["`])(?:\.\/)?([\w.-]+\.(?:js|wasm))\2/g

/** Returns the function that gives a file's address. `publish` makes one for that content. */
export function link(
  files: Record<string, Uint8Array>,
  publish: (content: string | Uint8Array, type: string) => string,
): (name: string) => string {
  const addresses = new Map<string, string>()

  function addressOf(name: string, importers: string[]): string {
    if (importers.includes(name)) throw new Error(`${importers.join(', ')} import each other.`)
    const address = addresses.get(name) ?? publishFile(name, [...importers, name])
    addresses.set(name, address)
    return address
  }

  function publishFile(name: string, importers: string[]): string {
    const bytes = files[name]
    if (!bytes) throw new Error(`The page has no file ${name}.`)
    if (name.endsWith('.wasm')) return publish(bytes, 'application/wasm')
    const code = new TextDecoder()
      .decode(bytes)
      .replace(REFERENCE, (whole, later: string | undefined, quote: string, other: string) => {
        if (!files[other]) return whole
        // A later import may lead back here, so its address cannot be known yet.
        if (later) return `import(${FINDER}(${quote}${other}${quote})`
        return quote + addressOf(other, importers) + quote
      })
    return publish(code, 'text/javascript')
  }

  return (name) => addressOf(name, [])
}
