// The live check on what the clients saw. Each key is one register.
//
// It knows less than `isLinearizable` is usually told, and gives the store the benefit of each doubt.
// An operation is taken to last from the earliest that it can have been called to the latest that it
// can have returned. A get is left out if the put that it saw is not in the trace. Neither step can
// turn a linearizable history into one that is not.

import * as v from 'valibot'
import { groupBy } from '../../helpers/collections'
import { Finite, PeerId } from '../../protocol/basics'
import type { Note } from '../../protocol/trace'
import type { Check, Evidence, Finding } from '../../runtime/checks/check'
import { checkHistory, clashingOperations, type Operation } from './linearizability'
import { Called, Returned } from './notes'
import type { Value } from './operations'

/** The search runs at the host after each change, and must not hold up its page. */
const STEPS_PER_OPERATION = 100
/** For all the keys together. */
const MOST_STEPS = 40_000
const MOST_DRAWN = 12

/** The operations that clash. Times are milliseconds after the first call. */
export const Clash = v.object({
  key: v.string(),
  operations: v.array(
    v.object({
      tab: PeerId,
      type: v.picklist(['put', 'get']),
      text: v.nullable(v.string()),
      startMs: Finite,
      endMs: v.nullable(Finite),
    }),
  ),
})
export type Clash = v.InferOutput<typeof Clash>

type Traced = Operation & { key: string; seen: Value | null; call: Note; answer?: Note }

const identity = (value: Value | null): string | null => value && `${value.put} ${value.text}`

function historyOf({ notes, when }: Evidence): Traced[] {
  const answers = new Map(notes(Returned).map((note) => [`${note.node} ${note.data.serial}`, note]))
  const calls = notes(Called).sort((a, b) => when(a).latest - when(b).latest)
  const all = calls.map((call): Traced => {
    const { serial, operation } = call.data
    const answer = answers.get(`${call.node} ${serial}`)
    const [start, end] = [when(call).earliest, answer ? when(answer).latest : null]
    const common = { key: operation.key, call, answer, start, end }
    const seen = operation.type === 'put' ? operation.value : (answer?.data.result ?? null)
    return operation.type === 'put'
      ? { ...common, seen, type: 'write', value: identity(seen) ?? '' }
      : { ...common, seen, type: 'read', result: identity(seen) }
  })

  // What never returned, or was called at an unknown time, would only slow the search.
  const isTimed = ({ start, end }: Traced): boolean => Number.isFinite(start + (end ?? NaN))
  const puts = all.filter(({ type }) => type === 'write')
  const known = new Set(puts.map(({ seen }) => seen?.put))
  const isJudged = (one: Traced): boolean => isTimed(one) && (!one.seen || known.has(one.seen.put))
  const witnessed = new Set(all.filter(isJudged).map(({ seen }) => seen?.put))
  return all.filter((one) => (one.type === 'write' ? witnessed.has(one.seen?.put) : isJudged(one)))
}

function violationOf(
  key: string,
  clash: Traced[],
  { when, nameOf }: Evidence,
): Finding['violation'] {
  const firstMs = Math.min(...clash.map(({ call }) => when(call).latest))
  const operations = clash.slice(-MOST_DRAWN).map(({ type, seen, call, answer }) => ({
    tab: call.node,
    type: type === 'write' ? ('put' as const) : ('get' as const),
    text: seen?.text ?? null,
    startMs: when(call).latest - firstMs,
    endMs: answer ? when(answer).latest - firstMs : null,
  }))
  const told = operations.slice(-4).map(({ tab, type, text }) => {
    const value = text === null ? 'nothing' : `“${text}”`
    return `${nameOf(tab)} ${type === 'put' ? 'put' : 'got'} ${value}`
  })
  const more = clash.length > told.length ? `, after ${clash.length - told.length} more` : ''
  return {
    message: `No order of the operations on “${key}” fits their times: ${told.join(', then ')}${more}.`,
    events: clash.slice(-MOST_DRAWN).map(({ call, answer }) => answer ?? call),
    exhibit: { key, operations } satisfies Clash,
  }
}

export const linearizable: Check = {
  id: 'linearizable',
  lab: 'raft',
  title: 'The clients’ history is linearizable',
  judge(evidence) {
    const finding: Finding = { judged: 0 }
    const all = historyOf(evidence)
    const stepsEach = Math.min(STEPS_PER_OPERATION, MOST_STEPS / all.length)
    for (const [key, history] of groupBy(all, (one) => one.key)) {
      const verdict = checkHistory(history, stepsEach * history.length)
      if (verdict === 'gave up') finding.gaveUp = `gave up on “${key}”: too many operations overlap`
      else finding.judged += history.length
      if (verdict !== 'no') continue
      const clash = clashingOperations(history, MOST_STEPS)
      return { ...finding, violation: violationOf(key, clash, evidence) }
    }
    return finding
  },
}
