import { LessonProgress } from '../../teaching/lessons/progress'
import { LessonHold } from '../../runtime/pacing'
import { goOnIfVotersAreGone } from '../go-on'
import type { SimulatedRoom } from '../simulated-room'
import { eventually, hostOf, type WorkloadFactory } from './workload'

/** Says what a lesson has left behind, if anything. */
export function leftovers(room: SimulatedRoom): string | undefined {
  for (const { member } of room.awake) {
    if (member.classState(LessonProgress).some(({ status }) => status === 'playing')) {
      return `At ${member.id} a lesson is still playing.`
    }
    if (member.option(LessonHold)) return `At ${member.id} a lesson still holds messages.`
    const { condition, shapes } = member.faults.state
    if (condition !== 'running' || shapes.length > 0) return `${member.id} still has a fault.`
  }
  return undefined
}

/** The host goes away during a lesson's first act. It comes last, since that may switch a safeguard off. */
export const lessonsWorkload: WorkloadFactory = (room, random, { referee, lives }) => ({
  step: () => undefined,
  async verify() {
    const { lab, tabs, acts } = random.pick(room.course.lessons)
    if (room.tabs.length < Math.max(3, tabs) || !random.chance(0.3)) return
    referee.stop()
    const host = await hostOf(room)
    const switchedOff = (): string[] =>
      Object.entries(room.tab(0).member.room.settings.current.options).flatMap(([key, on]) =>
        on === false ? key : [],
      )
    const before = switchedOff()
    let ended = false
    const finish = (): boolean => (ended = true)
    host.cohort.lessons.play(lab, acts[0]?.id ?? '').then(finish, finish)
    await room.time.elapse(random.between(100, 2_000))
    if (ended) return
    const how = random.pick(['leave', 'kill', 'sleep'] as const)
    const { voters } = host.member.membership
    room[how](host)
    // Where phones sit the lesson out, the host may have had half of the votes, or all.
    if (how === 'kill' && voters.length <= 2) {
      await room.time.elapse(10_000)
      await goOnIfVotersAreGone(room, lives)
    }
    if (how === 'leave') room.join(host.member.roster.self)
    if (how === 'sleep')
      await room.time.elapse(random.between(5_000, 9_000)).then(() => room.wake(host))
    await eventually(room, () => {
      const off = switchedOff().find((key) => !before.includes(key))
      const done = room.tab(0).member.classState(LessonProgress).at(-1)?.status === 'done'
      return leftovers(room) ?? (off !== undefined && !done && `The ${lab} lesson left ${off} off.`)
    })
  },
})
