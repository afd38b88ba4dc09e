// Who in a class run still owes a result. No check can judge that, since it may yet come.

import { sum } from '../../../helpers/statistics'
import type { PeerId } from '../../../protocol/basics'
import type { Exercise } from '../exercises/exercise'
import type { Ignored } from '../machine'
import type { Report } from './report'

export interface Waiting {
  /** For each node that waits, the output that it has not made yet. */
  outputs: Map<PeerId, string>
  /** Somebody waits, nothing has happened for a while, and no button is due to be pressed. */
  stuck: boolean
  /** One for each type and cause, with who sent such a message, and who ignored it. */
  ignored: (Omit<Ignored, 'from'> & { from: Set<PeerId>; at: Set<PeerId> })[]
}

export function waitingIn({ calls }: Exercise, reports: ReadonlyMap<PeerId, Report>): Waiting {
  const running = [...reports].filter(([, { phase }]) => phase === 'running')
  const outputs = new Map<PeerId, string>()
  for (const [name, { answer }] of Object.entries(calls)) {
    if (!answer) continue
    const inAll = sum(running.map(([, { counts }]) => counts[name] ?? 0))
    for (const [id, { counts }] of running) {
      const due = {
        here: counts[name] ?? 0,
        everywhere: inAll,
        'once everywhere': Math.min(1, inAll),
      }
      if ((counts[answer.output] ?? 0) < due[answer.due]) outputs.set(id, answer.output)
    }
  }
  const ignored = new Map<string, Waiting['ignored'][number]>()
  for (const [id, report] of running)
    for (const { from, type, why } of report.ignored) {
      const key = `${type} ${why}`
      const same = ignored.get(key) ?? { type, why, from: new Set(), at: new Set() }
      ignored.set(key, { ...same, from: same.from.add(from), at: same.at.add(id) })
    }
  const isIdle = ({ quiet, latest }: Report): boolean =>
    quiet && !Object.values(calls).some((call) => call.owed && call.allowed?.(latest.at(-1)?.name))
  return {
    outputs,
    stuck: outputs.size > 0 && running.every(([, report]) => isIdle(report)),
    ignored: [...ignored.values()],
  }
}
