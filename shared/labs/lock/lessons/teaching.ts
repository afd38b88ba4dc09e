import type { Script, Teaching } from '../../../teaching/lessons/lesson'
import { byHand } from '../by-hand-lesson'
import { centralizedLesson } from './centralized'
import type { Commands } from './common'
import { decentralizedLesson } from './decentralized'
import { ricartAgrawalaLesson, stamps8And12 } from './ricart-agrawala'
import { tokenRingLesson } from './token-ring'
import { twoWritersLesson } from './two-writers'

const forgetfulVoters: Script<Commands> = async ({ tab }) => {
  const { lock } = tab(0).cohort
  await lock.use('decentralized')
  const large = await lock.violationChance({ p: 0.001, n: 32, m: 24 })
  const small = await lock.violationChance({ p: 3 / 3600, n: 8, m: 5 })
  return (
    `With p = 0.001 and 24 votes of 32, the chance of two holders is ${large.toExponential(2)}. ` +
    `With p = 3/3600 and 5 of 8, it is ${small.toExponential(2)}.`
  )
}

export const teaching: Teaching<Commands> = {
  safeguardsOn: ({ lock }) => lock.configure({ exclusion: true, recovery: true, fencing: true }),
  examples: [
    {
      id: 'stamps-8-and-12',
      title: 'Ricart–Agrawala with stamps 8 and 12',
      tabs: 3,
      play: stamps8And12,
      shows: /\(stamp 8\) enters, and then .* \(stamp 12\), in 8 messages/,
    },
    {
      id: 'forgetful-voters',
      title: 'How often forgetful voters let two in',
      tabs: 5,
      play: forgetfulVoters,
      shows: /7\.30e-43.*6\.93e-6/,
    },
  ],
  lessons: [
    twoWritersLesson,
    centralizedLesson,
    decentralizedLesson,
    ricartAgrawalaLesson,
    tokenRingLesson,
    byHand,
  ],
}
