/**
 * `toJson(message)` refuses whatever would arrive as something else. Some changes are so often
 * meant that they are only logged, once: an undefined field is left out, a class is lost, and
 * `toJSON` has its say.
 */
export const PLAIN_JSON = String.raw`
const mentioned = new Set()
const SENT = { name: 'message', done: 'sent' }
const STORED = { name: 'stored', done: 'stored' }

// Nearly every message is like this, and it is far quicker to see.
function isPlainlyPlain(value, depth) {
  if (typeof value !== 'object') return Number.isFinite(value) || typeof value === 'boolean'
  if (value === null) return true
  const isArray = Array.isArray(value)
  if (depth > 9 || !(isArray || Object.getPrototypeOf(value) === Object.prototype)) return false
  const parts = Object.values(value)
  if (isArray && (parts.length !== value.length || value.includes(undefined))) return false
  for (let at = 0; at < parts.length; at++)
    if (typeof parts[at] !== 'string' && !isPlainlyPlain(parts[at], depth + 1)) return false
  return true
}

function toJson(message, use = SENT) {
  if (!isPlainlyPlain(message, 0)) examine(message, use)
  return stringify(message)
}

function examine(message, { name, done }) {
  const path = []
  const parents = []
  const here = () =>
    name + path.map((key) => (typeof key === 'number' ? '[' + key + ']' : '.' + key)).join('')
  const refuse = (what) => {
    throw new TypeError('Only plain JSON can be ' + done + ', but ' + here() + ' ' + what + '.')
  }
  const mention = (topic, what) => {
    if (!mentioned.has(topic)) log(here() + ' ' + what + '.')
    mentioned.add(topic)
  }

  function check(value) {
    const type = typeof value
    if (type === 'string' || type === 'boolean' || value === null) return
    if (type === 'number' && Number.isFinite(value)) return
    if (type === 'number' || type === 'undefined') refuse('is ' + value + ', which would arrive as null')
    if (type !== 'object') refuse('is a ' + (type === 'bigint' ? 'BigInt' : type))
    if (parents.includes(value)) refuse('contains itself')
    parents.push(value)
    if (Array.isArray(value)) checkArray(value)
    else checkObject(value)
    parents.pop()
  }

  function checkPart(key, part) {
    path.push(key)
    if (part !== undefined || typeof key === 'number') check(part)
    else mention('.' + key, 'is undefined, so it is left out')
    path.pop()
  }

  function checkArray(array) {
    for (let at = 0; at < array.length; at++)
      if (typeof array[at] !== 'string') checkPart(at, array[at])
    const named = Object.keys(array)[array.length]
    if (named !== undefined) refuse('is an array with the key "' + named + '", which would be lost. Use {}, not []')
  }

  function checkObject(object) {
    const prototype = Object.getPrototypeOf(object)
    const isPlain = prototype === Object.prototype || prototype === null
    if (typeof object.toJSON === 'function' && !(object instanceof Date)) {
      mention('toJSON', 'has a method toJSON, so what that returns arrives in its place')
      return check(object.toJSON())
    }
    if (!isPlain) {
      const builtIn = Object.prototype.toString.call(object).slice(8, -1)
      if (builtIn !== 'Object') refuse('is ' + (/^[AEIO]/.test(builtIn) ? 'an ' : 'a ') + builtIn)
      mention(kindOf(object), 'is of the class ' + kindOf(object) + ', but only its public fields arrive')
    }
    for (const key of Object.keys(object))
      if (typeof object[key] !== 'string') checkPart(key, object[key])
  }

  check(message)
}
`
