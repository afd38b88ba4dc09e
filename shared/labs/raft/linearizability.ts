// Is a history of one register linearizable? (Wing and Gong's search, with Lowe's memory of states.)
//
// Idea: put the operations in order one by one. The next may be any that was called before every
//       unplaced one returned, and whose result fits the register's value. At a dead end, go back.
// Cost: exponential in the number of operations that overlap, and linear in the rest.

/** One register, which starts as null. `end` is null for an operation that never returned, which has no `result`. */
export type Operation = { start: number; end: number | null } & (
  | { type: 'read'; result?: string | null }
  | { type: 'write'; value: string }
  | { type: 'cas'; from: string; to: string; result?: boolean }
)

export type Verdict = 'yes' | 'no' | 'gave up'

type Value = string | null

/** How far an order has got. Operations are numbered in the order of their calls. */
interface State {
  value: Value
  /** How many operations have been called. */
  called: number
  /** Those of them that returned and are not placed yet. Each must be. */
  due: number[]
  /** Those that never returned and are not placed, as bits. Each may be. */
  optional: bigint
}

/** The register's value after the operation, or undefined if its result cannot follow from `value`. */
function apply(operation: Operation, value: Value): Value | undefined {
  if (operation.type === 'write') return operation.value
  const result = operation.end === null ? undefined : operation.result
  const actual = operation.type === 'read' ? value : value === operation.from
  if (result !== undefined && result !== actual) return undefined
  return operation.type === 'cas' && actual ? operation.to : value
}

const onlyLooks = (operation: Operation): boolean =>
  operation.type === 'read' ||
  (operation.type === 'cas' && operation.end !== null && operation.result === false)

/** A placement copies the operations that overlap, so among many it counts as several steps. */
const OPERATIONS_A_STEP = 25

/** Yields the steps that each placement took, and returns whether it found an order. */
function* search(history: readonly Operation[]): Generator<number, boolean> {
  const byCall = history
    .filter(({ type, end }) => end !== null || type !== 'read')
    .sort((a, b) => a.start - b.start)
  const at = (index: number): Operation => byCall[index] as Operation
  const unreturned = byCall.flatMap(({ end }, index) => (end === null ? [index] : []))
  const bitOf = new Map(unreturned.map((index, place) => [index, 1n << BigInt(place)]))

  /** Adds the operations that were called by the time that the first due one returned. */
  function withCalls({ value, called, due, optional }: State): State {
    let firstReturn = due.reduce(
      (first, index) => Math.min(first, at(index).end ?? first),
      Infinity,
    )
    for (; called < byCall.length && at(called).start <= firstReturn; called++) {
      optional |= bitOf.get(called) ?? 0n
      if (!bitOf.has(called)) due.push(called)
      firstReturn = Math.min(firstReturn, at(called).end ?? Infinity)
    }
    return { value, called, due, optional }
  }

  function choices({ value, due, optional }: State): number[] {
    const fitting = due.filter((index) => apply(at(index), value) !== undefined)
    // One that changes nothing can never be in the way, so nothing else need be tried.
    const look = fitting.find((index) => onlyLooks(at(index)))
    if (look !== undefined) return [look]
    const changing = unreturned.filter(
      (index) => optional & (bitOf.get(index) ?? 0n) && apply(at(index), value) !== value,
    )
    // Of those that are alike, one is enough.
    const unalike = new Map(changing.map((index) => [effectOf(at(index)), index]))
    return [...unalike.values(), ...fitting]
  }

  const seen = new Map<string, bigint[]>()
  /** A state is no use after one that is the same but for having more to choose from. */
  function isNew({ value, called, due, optional }: State): boolean {
    const key = JSON.stringify([value, called, due])
    const earlier = seen.get(key) ?? []
    if (earlier.some((other) => (other & optional) === optional)) return false
    seen.set(key, [...earlier.filter((other) => (other & optional) !== other), optional])
    return true
  }

  const stack: { state: State; untried?: number[] }[] = [
    { state: withCalls({ value: null, called: 0, due: [], optional: 0n }) },
  ]
  function place(index: number, { value, called, due, optional }: State): number {
    const next = withCalls({
      value: apply(at(index), value) ?? null,
      called,
      due: due.filter((other) => other !== index),
      optional: optional & ~(bitOf.get(index) ?? 0n),
    })
    if (isNew(next)) stack.push({ state: next })
    return Math.ceil((due.length + unreturned.length) / OPERATIONS_A_STEP)
  }

  for (let top = stack.pop(); top; top = stack.pop()) {
    const { state, untried = choices(state) } = top
    if (state.due.length === 0) return true
    // Those that never returned are placed at once, so that `isNew` can rule out deeper states by them.
    for (const index of untried) if (bitOf.has(index)) yield place(index, state)
    const [first, ...later] = untried.filter((index) => !bitOf.has(index))
    if (later.length > 0) stack.push({ state, untried: later })
    if (first !== undefined) yield place(first, state)
  }
  return false
}

function effectOf(operation: Operation): string {
  if (operation.type === 'cas') return JSON.stringify([operation.from, operation.to])
  return JSON.stringify(operation.type === 'write' && operation.value)
}

function judge(history: readonly Operation[], budget: { steps: number }): Verdict {
  const placements = search(history)
  while (budget.steps > 0) {
    const { done, value } = placements.next()
    if (done) return value ? 'yes' : 'no'
    budget.steps -= value
  }
  return 'gave up'
}

/** Gives up after `maxSteps` steps, so that a page never freezes. */
export const checkHistory = (history: readonly Operation[], maxSteps: number): Verdict =>
  judge(history, { steps: maxSteps })

function faultOf(operation: Operation): string | undefined {
  const { type, start, end } = operation ?? {}
  if (!['read', 'write', 'cas'].includes(type)) return 'needs a type: read, write or cas'
  if (!Number.isFinite(start)) return 'needs a number as its start'
  if (end !== null && !Number.isFinite(end)) return 'needs a number or null as its end'
  return end !== null && end < start ? 'ends before it starts' : undefined
}

/** Two operations overlap if one starts at the very time that the other ends. */
export function isLinearizable(history: readonly Operation[]): boolean {
  history.forEach((operation, index) => {
    const fault = faultOf(operation)
    if (fault) throw new Error(`Operation ${index + 1} of the history ${fault}.`)
  })
  return checkHistory(history, Infinity) === 'yes'
}

/** Leaving out a write that explains a result would make a clash where there was none. */
function isExplainedBy(others: Operation[], rest: Operation[]): boolean {
  const written = new Set<Value | undefined>(
    others
      .filter((other) => !onlyLooks(other))
      .map((other) => (other.type === 'cas' ? other.to : apply(other, null))),
  )
  return rest.some((operation) => {
    if (operation.type === 'write') return false
    if (operation.type === 'read') return written.has(operation.result)
    return operation.result === true ? written.has(operation.from) : written.size > 0
  })
}

/**
 * Cuts a history that is not linearizable down to operations that prove it. If the steps run out,
 * more of them are left. A history that it cannot fault gives none.
 */
export function clashingOperations<O extends Operation>(
  history: readonly O[],
  maxSteps: number,
): O[] {
  if (checkHistory(history, maxSteps) !== 'no') return []
  const budget = { steps: maxSteps }
  let kept = [...history]

  // Tries to do without half of them, then without a quarter, and so on.
  function cut(which: (operation: O) => boolean): void {
    for (let size = kept.length; size >= 1; size = size > 1 ? Math.ceil(size / 2) : 0) {
      const candidates = kept.filter(which).reverse()
      for (let first = 0; first < candidates.length && budget.steps > 0; first += size) {
        const others = new Set(candidates.slice(first, first + size))
        const rest = kept.filter((operation) => !others.has(operation))
        budget.steps -= Math.ceil(kept.length / 10)
        if (!isExplainedBy([...others], rest) && judge(rest, budget) === 'no') kept = rest
      }
    }
  }
  for (let before = Infinity; kept.length < before;) {
    before = kept.length
    cut(onlyLooks)
    cut((operation) => !onlyLooks(operation))
  }
  return kept
}
