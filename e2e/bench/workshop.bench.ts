// How long Test takes in a real tab, for every sample solution, starter and mistake.

import { EXERCISES } from '../../shared/labs/exercises'
import {
  BUSY,
  MISTAKES,
  RIGHT,
  withMistake,
} from '../../shared/teaching/workshop/solutions/samples'
import { solution } from '../support/workshop'
import { withClassroom, type Benchmark } from './harness'

const TARGET_S = 5

const benchmark: Benchmark = (report) =>
  withClassroom(async (classroom) => {
    const { cohort } = await classroom.join()
    for (const { id, starter } of EXERCISES) {
      const sources = [
        starter,
        ...[...(RIGHT[id] ?? []), ...(BUSY[id] ?? [])].map(solution),
        ...(MISTAKES[id] ?? []).map((mistake) => withMistake(solution(mistake.file), mistake)),
      ]
      const seconds: number[] = []
      const steps: number[] = [0]
      for (const source of sources) {
        const began = performance.now()
        const { failures } = await cohort.workshop.test(id, source)
        seconds.push((performance.now() - began) / 1_000)
        steps.push(...failures.map((failure) => failure.steps))
      }
      const slowest = Math.max(...seconds)
      report({
        name: `${id}, the slowest of ${sources.length}`,
        value: `${slowest.toFixed(1)} s; the longest failing run has ${Math.max(...steps)} steps`,
        target: `${TARGET_S} s`,
        met: slowest < TARGET_S,
      })
    }
  })

export default benchmark
