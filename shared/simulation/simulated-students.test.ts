import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { SimulatedRoom } from '../index'
import { KINDS } from '../labs/problems'
import { ShownStep } from '../teaching/lectures/giving/shown'
import { simulateStudents } from './simulated-students'
import { settlePromises } from './virtual-time'

const SAMPLE = readFileSync(new URL('../teaching/lectures/samples/lecture.md', import.meta.url))

function rehearsal() {
  const room = new SimulatedRoom({ tabs: 9, seed: 1, watched: true })
  simulateStudents(room, KINDS, (id) => id === 'p8')
  async function pass(ms: number, isOver = () => false) {
    for (let left = ms; left > 0 && !isOver(); left -= 20) {
      room.time.run(20)
      await settlePromises()
    }
  }
  async function finish(command: Promise<unknown>) {
    let isOver = false
    void command.finally(() => (isOver = true))
    await pass(600_000, () => isOver)
    await command
  }
  return { pass, finish, ...room.tab(0) }
}

test('all but the one whom a person plays vote and answer, and not all alike', async () => {
  const { pass, finish, member, cohort } = rehearsal()
  await finish(cohort.lecture.open(SAMPLE))
  await finish(cohort.lecture.jump(2))
  await pass(15_000)
  expect(cohort.poll.shown()?.answered).toBe(7)
  await finish(cohort.lecture.next())
  expect(cohort.poll.results()[0].tallies[0].filter(Boolean).length).toBeGreaterThan(1)

  await finish(cohort.lecture.jump(3))
  await pass(15_000)
  expect(cohort.lecture.answers().answered).toBe(7)
  await finish(cohort.lecture.next())
  expect(member.classState(ShownStep)?.commonest).toMatchObject([
    { answered: 7, unreadable: 0 },
    { answered: 7, unreadable: 0 },
  ])
})
