// These are the longest tests. Files start in the order of their names, so it is named to come early.

import { COURSE } from '../shared/cohort'
import { expect, test } from './fixture'

const scripted = COURSE.lessons.filter(({ kind }) => kind !== 'by hand')

// A script throws unless what it reads from the tabs is the lesson's stated outcome.
for (const lab of new Set(scripted.map((lesson) => lesson.lab))) {
  const lessons = scripted.filter((lesson) => lesson.lab === lab)
  test(`every lesson of ${lab} plays through on real tabs`, async ({ classroom }) => {
    test.slow()
    const [host] = await classroom.open(Math.max(4, ...lessons.map(({ tabs }) => tabs)))
    // An open page may act by itself, as the GPS receiver does.
    await host.show(lab)
    for (const { id, acts } of lessons) {
      await test.step(id, async () => {
        const outcomes = new Set()
        for (const act of acts) outcomes.add(await host.cohort.lessons.play(lab, act.id))
        expect(outcomes.size).toBe(acts.length)
        const checks = await host.cohort.room.checks()
        expect(checks.filter(({ status }) => status === 'fail')).toEqual([])
      })
    }
  })
}
