/** `show(value)` puts any value into words, much as a browser's console does. It never throws. */
export const SHOW = String.raw`
const kindOf = (value) => Object.getPrototypeOf(value)?.constructor?.name || 'Object'
const MOST_SHOWN = 50

function inspect(value, parents) {
  if (typeof value === 'string') return stringify(value.slice(0, 1000))
  if (typeof value === 'bigint') return value + 'n'
  if (typeof value === 'function') return '[function ' + (value.name || 'without a name') + ']'
  if (typeof value !== 'object' || value === null) return String(value)
  if (parents.includes(value)) return '[circular]'
  if (value instanceof Error || value instanceof RegExp) return String(value)
  if (value instanceof Date) return value.toJSON() ?? 'Invalid Date'
  if (parents.length > 3) return '…'
  const inside = [...parents, value]
  const inner = (part) => inspect(part, inside)
  const listed = (parts, tell) => {
    const told = []
    for (const part of parts) if (told.push(tell(part)) === MOST_SHOWN) break
    return told.join(', ')
  }
  const kind = kindOf(value)
  if (Array.isArray(value)) return '[' + listed(value, inner) + ']'
  if (value instanceof Map)
    return kind + ' {' + listed(value, (entry) => entry.map(inner).join(' => ')) + '}'
  if (value instanceof Set || (ArrayBuffer.isView(value) && Symbol.iterator in value))
    return kind + ' {' + listed(value, inner) + '}'
  const fields = listed(Object.keys(value), (key) => key + ': ' + inner(value[key]))
  return (kind === 'Object' ? '' : kind + ' ') + '{' + fields + '}'
}

function show(value) {
  try {
    return inspect(value, [])
  } catch {
    return '[a value that cannot be read]'
  }
}

function words(values) {
  const plainly = (value) => (typeof value === 'string' ? value : show(value))
  const [first, ...rest] = values
  if (typeof first !== 'string' || rest.length === 0) return values.map(plainly).join(' ')
  const filled = first.replace(/%[sdifoOjc]/g, (mark) => {
    if (rest.length === 0) return mark
    const value = rest.shift()
    return mark === '%c' ? '' : plainly(value)
  })
  return [filled, ...rest.map(plainly)].join(' ')
}
`
