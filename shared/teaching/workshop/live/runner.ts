// A machine in a live tab. The textbook's answers at once, and a student's a moment later.

import type { Exercise } from '../exercises/exercise'
import type { Effect, Input, Setup } from '../machine'
import { TOO_SLOW } from '../interpreter/faults'
import { GuardedWorker } from '../interpreter/guarded-worker'
import { textbookMachine } from '../textbook-machine'
import type { TabPorts } from './student'

/** Code that falls this far behind its inputs will not catch up. */
const MOST_WAITING = 10_000

export interface Runner {
  /** The inputs' effects come in the order of the inputs. */
  feed(input: Input, nowMs: number, onEffects: (effects: Effect[]) => void): void
  /** Answers with a fault if the tests find that the code makes more and more messages. */
  lookForStorm?(onEffects: (effects: Effect[]) => void): void
  end(): void
}

export function textbookRunner(exercise: Exercise, setup: Setup): Runner {
  const machine = textbookMachine(exercise, setup)
  return {
    feed: (input, nowMs, onEffects) => onEffects(machine.step(input, nowMs)),
    end: () => undefined,
  }
}

export function interpreterRunner(
  tab: TabPorts,
  exercise: Exercise,
  source: string,
  setup: Setup,
): Runner {
  const waiting: ((effects: Effect[]) => void)[] = []
  const answer = (effects: Effect[]): void => {
    waiting.shift()?.(effects)
    tab.onChange()
  }
  const fail = (message: string): void => answer([{ kind: 'fault', message }])
  const worker = new GuardedWorker(tab.workers, {
    onSilent: () => fail(TOO_SLOW),
    onReply(reply) {
      if (reply.type === 'effects') answer(reply.effects)
      else if (reply.type === 'broken') fail(`The interpreter failed: ${reply.cause}`)
    },
  })
  worker.post({ type: 'load', source, setup })
  return {
    feed(input, nowMs, onEffects) {
      if (waiting.push(onEffects) > MOST_WAITING) fail(TOO_SLOW)
      else worker.post({ type: 'step', input, nowMs })
    },
    lookForStorm(onEffects) {
      waiting.push(onEffects)
      worker.post({ type: 'storm', source, exercise: exercise.id })
    },
    end: () => worker.end(),
  }
}
