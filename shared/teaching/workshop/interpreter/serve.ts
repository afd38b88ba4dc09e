// The worker's side.

import { causeOf } from '../../../protocol/decode'
import { exerciseIn, type Exercise } from '../exercises/exercise'
import { STORM, type Effect, type Machine } from '../machine'
import { storms } from '../testing/cost'
import { runTests } from '../testing/run-tests'
import type { Reply, Request } from './protocol'
import { interpreterFor } from './quickjs'

/** Returns the function that takes the requests. They are answered in order. */
export function serve(
  exercises: readonly Exercise[],
  wasm: ArrayBuffer,
  reply: (reply: Reply) => void,
): (request: Request) => void {
  let machine: Machine | undefined
  let queue = Promise.resolve()

  async function answer(request: Request): Promise<void> {
    if (request.type === 'step')
      return reply({ type: 'effects', effects: machine?.step(request.input, request.nowMs) ?? [] })
    if (request.type === 'load')
      return void (machine = (await interpreterFor(request.source, wasm, 1))(request.setup))
    const exercise = exerciseIn(exercises, request.exercise)
    const code = await interpreterFor(request.source, wasm)
    if (request.type === 'storm') {
      const effects: Effect[] = storms(exercise, code) ? [{ kind: 'fault', message: STORM }] : []
      return reply({ type: 'effects', effects })
    }
    const result = runTests(exercise, code, (progress) => reply({ type: 'progress', progress }))
    reply({ type: 'result', result })
  }

  return (request) => {
    queue = queue
      .then(() => answer(request))
      .catch((error: unknown) => reply({ type: 'broken', cause: causeOf(error) }))
  }
}
