import type { Check } from '../../../runtime/checks/check'
import { Called } from '../../../protocol/workshop-notes'
import type { Exercise } from '../exercises/exercise'
import { WORKSHOP } from './options'

/** Only safety can be judged live: what has not happened yet may still happen. */
export const rulesOf = (exercises: readonly Exercise[]): Check => ({
  id: 'workshop-safety',
  lab: WORKSHOP,
  title: 'The class’s code keeps the safety rules that can be judged live',
  judge({ notes, nameOf, knownUpTo }) {
    const calls = notes(Called)
    const exercise = exercises.find(({ id }) => id === calls[0]?.data.exercise)
    if (!exercise?.liveRules.length) return { judged: 0 }
    const judged = calls.filter(({ data }) => Object.hasOwn(exercise.outputs, data.name)).length
    const run = { calls, nameOf, knownUpTo }
    const [violation] = [
      ...exercise.liveRules.flatMap((rule) => rule.judge(run) ?? []),
      ...exercise.safety.flatMap((rule) => rule.judgePart?.(run) ?? []),
    ]
    return { judged, ...(violation && { violation }) }
  },
})
