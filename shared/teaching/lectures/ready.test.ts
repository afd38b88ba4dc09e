import { readdirSync, readFileSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { COURSE, type Cohort } from '../../cohort'
import { READER } from '../../labs/lecture-reader'
import { SimulatedClass } from '../../simulation/simulated-class'

const FOLDER = new URL('../../../lectures/', import.meta.url)

describe.each(readdirSync(FOLDER))('the ready lecture %s', (name) => {
  const markdown = readFileSync(new URL(name, FOLDER), 'utf8')
  const { lecture, mistakes, warnings } = READER.read(markdown, COURSE, {})

  test('has no mistake or warning, and a reason for every answer', () => {
    expect([...mistakes, ...warnings]).toEqual([])
    for (const step of lecture.steps) {
      if (step.kind !== 'question') continue
      expect(step.key?.right, step.title).toBeTypeOf('number')
      expect(step.key?.reasons.filter((reason) => reason.length > 0)).toHaveLength(
        step.answers.length,
      )
    }
  })

  test('is given to its end with the clicker alone, through the last beat of each lesson', async () => {
    const room = new SimulatedClass(COURSE, {
      tabs: 6,
      watched: true,
      loadReader: async () => READER,
    })
    const [teacher, student] = room.tabs.map((tab) => tab.cohort as Cohort)
    await room.time.elapse(2_000)
    await room.time.settle(teacher.lecture.open(markdown))
    const [seen, said] = [new Set<number>(), new Set<string | undefined>()]
    for (let clicks = 0; seen.size < lecture.steps.length && clicks < 600; clicks++) {
      await room.time.elapse(1_200)
      seen.add(student.lecture.shown()!.step)
      said.add(student.lessons.shown()?.beat.sentence)
      await room.time.settle(teacher.lecture.next())
    }
    expect([...seen]).toEqual(lecture.steps.map((_, index) => index + 1))
    for (const step of lecture.steps)
      if (step.kind === 'lesson')
        expect(said).toContain(COURSE.lessonOf(step.lab, step.lesson).acts.at(-1)!.why)
  })
})
