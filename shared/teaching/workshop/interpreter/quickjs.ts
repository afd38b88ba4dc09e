// Students' code runs in QuickJS, a JavaScript interpreter that is compiled to WebAssembly. It has
// the language and nothing else: no DOM, storage, network, clock or randomness of its own.

import { causeOf } from '../../../protocol/decode'
import { Effects } from '../effects'
import {
  MOST_TESTED_NODES,
  storedAsJson,
  type Fault,
  type Input,
  type Machine,
  type Setup,
  type StartMachine,
} from '../machine'
import { ENDLESS, faultFrom, FILE_NAME, OUT_OF_MEMORY, TOO_DEEP } from './faults'
import { compile, newInstance, Thrown, type Host, type Instance, type Value } from './instance'
import { PRELUDE } from './prelude/prelude'
import { prepare, type Prepared } from './prepare'

/** QuickJS polls after so many calls and jumps. Unlike time, that count is the same everywhere. */
const WORK_TO_A_POLL = 10_000
const WORK_IN_A_STEP = 5_000_000
const JOBS_IN_A_STEP = 10_000

/**
 * `wasm` is QuickJS itself. Each of `nodes` members gets an interpreter of its own, so they share
 * nothing. A new machine for a member takes the interpreter from the one before.
 */
export async function interpreterFor(
  source: string,
  wasm: ArrayBuffer,
  nodes = MOST_TESTED_NODES,
): Promise<StartMachine> {
  const [prepared, compiled] = [prepare(source), await compile(wasm)]
  const instances = await Promise.all(Array.from({ length: nodes }, () => newInstance(compiled)))
  const interpreters = instances.map((instance) => new Interpreter(instance, prepared))
  return (setup) =>
    (interpreters[setup.members.indexOf(setup.id) % nodes] as Interpreter).start(setup)
}

class Interpreter implements Host {
  /** The prelude's function that handles one input, and a way back to before the code had run. */
  private loaded?: { handle: Value; rewind(): void }
  /** Those of the latest machine. */
  private effects?: Effects
  private work = 0

  constructor(
    private readonly instance: Instance,
    private readonly prepared: Prepared,
  ) {}

  start(setup: Setup): Machine {
    const effects = (this.effects = new Effects(setup))
    const isGone = (): boolean => this.effects !== effects
    return {
      isGone,
      workDone: () => this.work,
      step: (input, nowMs) => {
        if (isGone()) throw new Error('A later machine has taken this one’s interpreter.')
        const list = effects.begin(input, nowMs)
        const fault = this.attempt(input, setup)
        const limit = effects.flood ?? (this.work > WORK_IN_A_STEP ? ENDLESS : undefined)
        if (limit) return [{ kind: 'fault', message: limit, line: fault?.line }]
        return fault ? [...list, { kind: 'fault', ...fault }] : list
      },
    }
  }

  /** A number is the answer, and a text is a refusal. */
  ask(call: string): number | string | undefined {
    try {
      const [method, ...args] = JSON.parse(call) as [string, ...unknown[]]
      return this.effects?.ask(method, args)
    } catch (error) {
      return causeOf(error)
    }
  }

  shouldStop(): boolean {
    return (this.work += WORK_TO_A_POLL) > WORK_IN_A_STEP || !!this.effects?.flood
  }

  private attempt(input: Input, setup: Setup): Fault | undefined {
    const { instance, prepared } = this
    this.work = 0
    if (prepared.fault) return prepared.fault
    try {
      const { handle, rewind } = (this.loaded ??= this.load())
      if (input.kind === 'start') {
        rewind()
        if (prepared.warning) this.effects?.ask('log', [prepared.warning])
      }
      instance.tell(handle, asJson(input, setup))
      while (instance.hasJobs()) {
        instance.runJobs(JOBS_IN_A_STEP)
        if (instance.hasJobs()) return { message: ENDLESS }
        instance.tell(handle, '["settled"]')
      }
      return undefined
    } catch (error) {
      if (error instanceof Thrown) return faultFrom(error.copy, prepared.code)
      // QuickJS itself ran out of room, and was left in the middle of a call.
      this.loaded = undefined
      return { message: /stack|recursion/i.test(causeOf(error)) ? TOO_DEEP : OUT_OF_MEMORY }
    }
  }

  private load(): NonNullable<Interpreter['loaded']> {
    const { instance } = this
    const ask = instance.begin(this)
    const handle = instance.call(instance.evaluate(PRELUDE), ask)
    instance.compileModule(this.prepared.code, FILE_NAME)
    this.work = 0
    return { handle, rewind: instance.mark() }
  }
}

/** As a flat list, which QuickJS reads fastest. */
function asJson(input: Input, setup: Setup): string {
  if (input.kind === 'message') return `["message","${input.from}",${input.json}]`
  if (input.kind === 'timer') return `["timer",${input.timer}]`
  if (input.kind === 'call') return JSON.stringify(['call', input.name, input.args])
  return `["start",${JSON.stringify(setup)},${storedAsJson(input.restart?.stored ?? {})}]`
}
