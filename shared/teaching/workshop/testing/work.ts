// Bounds a whole test by what the code does, and not by how long that takes.

import { grouped } from '../../../helpers/wording'
import type { StartMachine } from '../machine'

const MOST_WORK = 500_000_000

export class TooMuchWork extends Error {
  constructor() {
    super(
      `The code does too much work: over ${grouped(MOST_WORK)} loop turns and calls in one test. Is there a long loop in every step?`,
    )
  }
}

/** The same code, whose machines throw `TooMuchWork` once they have done too much between them. */
export function metered(code: StartMachine): StartMachine {
  let work = 0
  return (setup) => {
    const machine = code(setup)
    return {
      ...machine,
      step(input, nowMs) {
        const effects = machine.step(input, nowMs)
        work += machine.workDone?.() ?? 0
        if (work > MOST_WORK) throw new TooMuchWork()
        return effects
      },
    }
  }
}
