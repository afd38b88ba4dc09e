import { WATCH } from '../watch-async'

/**
 * QuickJS does not tell us of a rejection that nobody handles, so every promise is watched. `await`,
 * `then` and `catch` all read the promise's `constructor`, which is how we know that it is handled.
 */
export const PROMISES = String.raw`
const NativePromise = Promise
const { then } = Promise.prototype
const handled = new WeakSet()
const unwatched = []
const rejected = []
let watching = false

const watch = (promise) => (unwatched.push(promise), promise)

// Most promises are handled as soon as they are made, and need no watching.
function watchTheRest() {
  watching = true
  for (const promise of unwatched.splice(0))
    if (!handled.has(promise)) then.call(promise, undefined, (error) => rejected.push({ promise, error }))
  watching = false
}

Object.defineProperty(Promise.prototype, 'constructor', {
  get() {
    if (!watching) handled.add(this)
    return NativePromise
  },
})
Promise.prototype.then = function (onValue, onError) {
  return watch(then.call(this, onValue, onError))
}
globalThis.Promise = new Proxy(NativePromise, {
  construct: (target, args, subclass) => watch(Reflect.construct(target, args, subclass)),
})
Object.defineProperty(globalThis, '${WATCH}', { value: watch })

function throwUnhandled() {
  for (const { promise, error } of rejected.splice(0)) if (!handled.has(promise)) throw error
}
`
