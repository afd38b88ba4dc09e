import { clockExamples, clocksLesson } from './clocks'
import type { Chapter } from './lesson'
import { coordinatesLesson, gpsExample, gpsLesson } from './position'

export const time: Chapter = {
  lessons: [clocksLesson, gpsLesson, coordinatesLesson],
  examples: [...clockExamples, gpsExample],
}
