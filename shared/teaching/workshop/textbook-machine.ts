import * as v from 'valibot'
import { shorten } from '../../helpers/wording'
import type { PeerId } from '../../protocol/basics'
import { causeOf } from '../../protocol/decode'
import { PREVIEW_CHARS } from '../../protocol/trace'
import type { Message } from '../../runtime/algorithm'
import type { Cancel } from '../../runtime/node'
import { Effects } from './effects'
import type { Algorithm, Exercise, ExerciseNode } from './exercises/exercise'
import { storedAsJson, type Effect, type Input, type Machine, type Setup } from './machine'

/** Runs an exercise's textbook file. It is our own code, so it needs no interpreter. */
export function textbookMachine(exercise: Exercise, setup: Setup): Machine {
  const effects = new Effects(setup)
  const timers = new Map<number | undefined, () => void>()
  const ask = (method: string, ...args: unknown[]): number => effects.ask(method, args) ?? 0
  const { id, members } = setup
  const node: Omit<ExerciseNode<unknown>, 'stored'> = {
    id,
    members,
    others: members.filter((member) => member !== id),
    send: (to, message) => ask('send', to, message),
    broadcast: (message) => ask('broadcast', message),
    now: () => ask('now'),
    random: () => ask('random'),
    log: (text) => ask('log', text),
    store: (fields) => ask('store', fields),
    output: (name, value, index) => ask(name, value, index),
    after(delayMs, action): Cancel {
      const timer = ask('after', delayMs)
      timers.set(timer, action)
      return () => timers.delete(timer) && ask('cancel', timer)
    },
  }
  let algorithm: Algorithm<unknown> | undefined

  function receive(from: PeerId, json: string, list: Effect[]): void {
    const message: unknown = JSON.parse(json)
    const isStated = v.is(exercise.messages, message)
    const why = isStated ? algorithm?.ignores?.(from, message) : 'it is not as the exercise states'
    // `ignores` only explains. The textbook file still gets the message, and decides.
    if (isStated) algorithm?.onMessage(from, message)
    if (!why) return
    const text = shorten(`The textbook file ignored ${shorten(json, 60)}: ${why}.`, PREVIEW_CHARS)
    list.push({ kind: 'log', text, ignored: { from, type: (message as Message).type, why } })
  }

  function handle(input: Input, list: Effect[]): void {
    if (input.kind === 'start') {
      const stored = JSON.parse(storedAsJson(input.restart?.stored ?? {})) as object
      algorithm = exercise.textbook({ ...node, stored })
    } else if (input.kind === 'message') receive(input.from, input.json, list)
    else if (input.kind === 'call') algorithm?.calls[input.name]?.(...input.args)
    else {
      const action = timers.get(input.timer)
      timers.delete(input.timer)
      action?.()
    }
  }

  return {
    step(input, nowMs) {
      const list = effects.begin(input, nowMs)
      try {
        handle(input, list)
      } catch (error) {
        list.push({ kind: 'fault', message: causeOf(error) })
      }
      return list
    },
  }
}
