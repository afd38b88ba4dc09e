import { expect, test } from 'vitest'
import { cutOff } from '../../simulation/room-steps'
import { SimulatedRoom } from '../../index'

test('the only voter’s next tab has no majority beside a tab that went on meanwhile', () => {
  const room = new SimulatedRoom({ tabs: 1 })
  const [first, other] = [room.tab(0), room.join()]
  room.leave(first)
  room.time.run(1_000)
  const next = room.join(first.member.roster.self)
  cutOff(room, [next])
  room.time.run(10_000)
  expect([other, next].filter(({ member }) => member.membership.hasMajority())).toHaveLength(1)
})

test('a replaced tab that wakes does not hand its old history to the room', () => {
  const room = new SimulatedRoom({ tabs: 2 })
  const sleeper = room.tab(1)
  room.sleep(sleeper)
  room.join(sleeper.member.roster.self)
  room.time.run(10_000)
  for (const tab of room.tabs) room.kill(tab)
  const { membership } = room.join().member
  room.time.run(100)
  room.wake(sleeper)
  room.time.run(100)
  expect([sleeper.member.ended, membership.history.formed]).toEqual(['replaced', null])
})

test('a tab tells of its predecessor’s views again when the room learns only of earlier ones', () => {
  const room = new SimulatedRoom({ tabs: 2 })
  const [teacher, voter] = [room.tab(0), room.tab(1)]
  room.lock(teacher)
  room.time.run(1_000)
  const newcomer = room.join()
  room.sleep(newcomer)
  // This goodbye comes just after the greeting from the teacher’s next tab.
  room.network.latencyMs = (_, to) => (to === newcomer.member.id ? 8_003 : 1)
  room.leave(voter)
  room.network.latencyMs = () => 1
  room.wake(teacher)
  room.time.run(5_000)
  teacher.cohort.host.goOn()
  room.time.run(3_000)
  const last = teacher.member.membership.view
  room.kill(teacher)
  room.wake(newcomer)
  const { membership } = room.join(teacher.member.roster.self).member
  room.time.runUntil(() => membership.view.primary, 20_000)
  expect([last.primary, membership.view.follows]).toEqual([true, last.number])
})

test('a tab is remembered by its seat even if it never took part in a view', () => {
  const room = new SimulatedRoom({ tabs: 2 })
  const silent = room.join()
  room.sleep(silent)
  room.time.run(100)
  room.kill(silent)
  const lives = silent.browser.openFor('reader').found.find(({ name }) => name === 'room.lives')
  expect(lives?.state).toMatchObject({ lives: [{ id: silent.member.id }] })
})
