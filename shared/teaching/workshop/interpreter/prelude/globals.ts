/** What browsers and Node add to the language. Time and chance come from the run. */
export const GLOBALS = String.raw`
const counts = new Map()
const stopwatches = new Map()
const nothing = () => {}
const timeLog = (label = 'default', ...rest) =>
  log(label + ':', now() - stopwatches.get(label), 'ms', ...rest)
globalThis.console = {
  assert: (holds, ...rest) => void (holds || log('Assertion failed:', ...rest)),
  count: (label = 'default') => log(label + ':', counts.set(label, (counts.get(label) ?? 0) + 1).get(label)),
  countReset: (label = 'default') => void counts.delete(label),
  time: (label = 'default') => void stopwatches.set(label, now()),
  timeLog,
  timeEnd: timeLog,
}
for (const name of ['log', 'info', 'warn', 'error', 'debug', 'trace', 'dir', 'dirxml', 'table', 'group', 'groupCollapsed'])
  console[name] = log
for (const name of ['groupEnd', 'clear', 'timeStamp', 'profile', 'profileEnd']) console[name] = nothing
console.createTask = () => ({ run: (action) => action() })
// An error has its stack from the start.
Error.captureStackTrace = nothing

const timeouts = new Map()
let lastTimeout = 0
const timeoutThat = (repeats) => (action, ms, ...args) => {
  if (typeof action !== 'function') throw new TypeError('A timeout takes a function, and then milliseconds.')
  const id = ++lastTimeout
  const set = () => timeouts.set(id, after(Math.max(repeats ? 1 : 0, Number(ms) || 0), fire))
  function fire() {
    if (repeats) set()
    else timeouts.delete(id)
    action(...args)
  }
  set()
  return id
}
globalThis.setTimeout = timeoutThat(false)
globalThis.setInterval = timeoutThat(true)
globalThis.clearTimeout = globalThis.clearInterval = (id) => {
  // What node.after returns is often passed here, and must cancel its timer all the same.
  if (typeof id === 'function') return id()
  timeouts.get(id)?.()
  timeouts.delete(id)
}
globalThis.queueMicrotask = (action) => void NativePromise.resolve().then(() => action())

Math.random = random
const randomDigit = (base) => Math.floor(random() * base)
globalThis.crypto = {
  randomUUID: () =>
    'xxxxxxxx-xxxx-4xxx-yxxx-xxxxxxxxxxxx'.replace(/[xy]/g, (mark) =>
      (mark === 'x' ? randomDigit(16) : 8 + randomDigit(4)).toString(16)),
  getRandomValues(array) {
    const bytes = new Uint8Array(array.buffer, array.byteOffset, array.byteLength)
    bytes.set(bytes.map(() => randomDigit(256)))
    return array
  },
}

globalThis.performance = { now, timeOrigin: 0, mark: nothing, measure: nothing }
Date.now = now
globalThis.Date = Date.prototype.constructor = new Proxy(Date, {
  apply: () => String(new Date()),
  construct: (target, args, subclass) =>
    Reflect.construct(target, args.length === 1 ? args : [args.length ? Date.UTC(...args) : now()], subclass),
})
// The machine's time zone must not show.
for (const name of Object.getOwnPropertyNames(Date.prototype))
  if (name.includes('UTC')) Date.prototype[name.replace('UTC', '')] = Date.prototype[name]
Date.prototype.getTimezoneOffset = () => 0
for (const [part, from, to] of [['', 0, 19], ['Date', 0, 10], ['Time', 11, 19]])
  for (const name of part ? [part, 'Locale' + part] : ['Locale'])
    Date.prototype['to' + name + 'String'] = function () { return this.toISOString().slice(from, to) }

globalThis.structuredClone = (original) => {
  const copies = new Map()
  function copy(value) {
    if (typeof value === 'function' || typeof value === 'symbol')
      throw new TypeError('structuredClone cannot copy a ' + typeof value + '.')
    if (typeof value !== 'object' || value === null) return value
    if (copies.has(value)) return copies.get(value)
    const keep = (made) => (copies.set(value, made), made)
    if (value instanceof Date || value instanceof RegExp) return keep(new value.constructor(value))
    if (value instanceof Error) return keep(Object.assign(new Error(value.message), { name: value.name }))
    if (value instanceof ArrayBuffer) return keep(value.slice(0))
    if (ArrayBuffer.isView(value))
      return keep(new value.constructor(copy(value.buffer), value.byteOffset, value.length ?? value.byteLength))
    const made = keep(
      value instanceof Map ? new Map() : value instanceof Set ? new Set() : Array.isArray(value) ? new Array(value.length) : {})
    if (made instanceof Map) for (const [key, part] of value) made.set(copy(key), copy(part))
    else if (made instanceof Set) for (const part of value) made.add(copy(part))
    else for (const key of Object.keys(value)) made[key] = copy(value[key])
    return made
  }
  return copy(original)
}

// QuickJS ignores this option, which is a right way to compare stamps that are texts.
const { localeCompare } = String.prototype
const padded = (text) => String(text).replace(/\d+/g, (digits) => digits.padStart(30, '0'))
String.prototype.localeCompare = function (other, locale, options) {
  return options?.numeric ? localeCompare.call(padded(this), padded(other)) : localeCompare.call(this, other)
}

Array.fromAsync = (items, map = (item) => item) => watch((async () => {
  const all = []
  for await (const item of items) all.push(await map(item, all.length))
  return all
})())

// With these, the garbage collector would be one of the code's inputs.
delete globalThis.WeakRef
delete globalThis.FinalizationRegistry
`
