import type { Script, Teaching } from '../../../teaching/lessons/lesson'
import { berkeleyLesson } from './berkeley'
import type { Commands } from './common'
import { cristianLesson } from './cristian'
import { examples } from './examples'
import { makeLessons } from './make'
import { ntpLesson } from './ntp'
import { rbsLesson } from './rbs'
import { utcLessons } from './utc'

const walkThroughs = [cristianLesson, ntpLesson, berkeleyLesson, rbsLesson]

/** A lesson explains the slide's rule, so that rule decides, whatever the room has chosen. */
function bySlide<Part extends { play: Script<Commands> }>(part: Part): Part {
  const play: Script<Commands> = async (stage) => {
    const { clock } = stage.host.cohort
    const { filter } = await clock.settings()
    stage.afterwards(() => clock.configure({ filter }))
    await clock.configure({ filter: 'textbook' })
    return part.play(stage)
  }
  return { ...part, play }
}

export const teaching: Teaching<Commands> = {
  safeguardsOn: ({ clock }) =>
    clock.configure({
      slewing: true,
      slewSpeed: 0.5,
      rejectOutliers: true,
      continuous: null,
      leapSeconds: 0,
    }),
  examples: examples.map(bySlide),
  lessons: [...makeLessons, ...utcLessons, ...walkThroughs].map((lesson) => ({
    ...lesson,
    acts: lesson.acts.map(bySlide),
  })),
}
