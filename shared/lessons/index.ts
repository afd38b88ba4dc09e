import { chat } from './chat'
import { coordination } from './coordination'
import { naming } from './naming'
import { ordering } from './ordering'
import { state } from './state'
import { time } from './time'

const CHAPTERS = [chat, coordination, naming, ordering, state, time]

export const LESSONS = CHAPTERS.flatMap((chapter) => chapter.lessons)
export const EXAMPLES = CHAPTERS.flatMap((chapter) => chapter.examples)
