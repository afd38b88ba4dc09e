import { FILE_NAME } from '../faults'
import { GLOBALS } from './globals'
import { PLAIN_JSON } from './plain-json'
import { PROMISES } from './promises'
import { SHOW } from './show'

/**
 * Runs inside the interpreter, before the student's code. It builds `node`, and returns the function
 * that handles one input. Its only way out is `ask`, which takes a call as JSON. Nothing here is
 * trusted: `Effects` checks every request again.
 */
export const PRELUDE = String.raw`'use strict';
(ask) => {
  const { parse, stringify } = JSON
  ${SHOW}
  ${PLAIN_JSON}
  ${PROMISES}

  function request(call) {
    const answer = ask('[' + call + ']')
    if (typeof answer === 'string') throw new TypeError(answer)
    return answer
  }
  // Anything else is a mistake. JSON would turn NaN into null, so it is put into words here.
  const simple = (value) =>
    Number.isFinite(value) ? value : stringify(typeof value === 'string' ? value : { shown: show(value) })
  const message = (value) => (typeof value === 'object' && value ? toJson(value) : simple(value))
  const receivers = (to) => (Array.isArray(to) ? '[' + Array.from(to, simple).join() + ']' : simple(to))

  const now = () => request('"now"')
  const random = () => request('"random"')
  const log = (...values) => request('"log",' + simple(words(values)))
  const timers = new Map()
  function after(ms, action) {
    if (typeof action !== 'function') throw new TypeError('node.after takes milliseconds, and then a function.')
    const timer = request('"after",' + simple(ms))
    timers.set(timer, action)
    return () => void (timers.delete(timer) && request('"cancel",' + timer))
  }
  ${GLOBALS}

  let algorithm
  let begun = false
  function start({ id, members, calls, outputs, storage }, stored, exported) {
    begun = true
    const node = {
      id, members, others: members.filter((member) => member !== id), now, random, log, after,
      send: (to, value) => request('"send",' + receivers(to) + ',' + message(value)),
      broadcast: (value) => request('"broadcast",' + message(value)),
    }
    for (const [name, takes] of Object.entries(outputs))
      node[name] = (value, index) =>
        request('"' + name + '",' + simple(takes === 'nothing' ? 0 : value) + (takes === 'text and index' ? ',' + simple(index) : ''))
    if (storage) {
      node.stored = stored
      node.store = (fields) => {
        if (typeof fields !== 'object') throw new TypeError('node.store takes an object, like { term: 1 }, not ' + show(fields) + '.')
        // Left out, such a field would keep its old value.
        const unset = Object.keys(fields ?? {}).find((name) => fields[name] === undefined)
        if (unset) throw new TypeError('node.store cannot store undefined, as ' + unset + ' is. Use null.')
        request('"store",' + toJson(fields, STORED))
        Object.assign(stored, fields)
      }
    }
    if (typeof exported.default !== 'function')
      throw new TypeError('The code must have: export default function (node) { … }')
    algorithm = exported.default(node)
    if (algorithm instanceof NativePromise)
      throw new TypeError('The exported function must not be async: it must return its methods at once, and not a promise. The methods themselves may be async.')
    for (const name of [...calls, 'onMessage'])
      if (typeof algorithm?.[name] !== 'function')
        throw new TypeError('The function must return an object with a method ' + name + '(). Is this the right exercise?')
  }

  return (inputJson) => {
    const { 0: kind, 1: first, 2: second } = parse(inputJson)
    if (kind === 'message') algorithm.onMessage(first, second)
    else if (kind === 'call') algorithm[first](...second)
    else if (kind === 'start') import('${FILE_NAME}').then((exported) => start(first, second, exported))
    else if (kind === 'timer') {
      const action = timers.get(first)
      timers.delete(first)
      action?.()
    } else {
      // The step's promises have run.
      throwUnhandled()
      if (!begun) throw new TypeError('An await outside any function never ends, so the code cannot start.')
    }
    if (unwatched.length > 0) watchTheRest()
  }
}`
