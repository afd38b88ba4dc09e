import { expect, test } from 'vitest'
import { COURSE } from '../../cohort'
import { SimulatedClass } from '../../simulation/simulated-class'
import { leftovers } from '../../simulation/workloads/lessons'

/** A teacher, and one group of five phones. The first of them is its host. */
async function groupOfPhones() {
  const whole = new SimulatedClass(COURSE, { tabs: 6, watched: true })
  await whole.breakOut(5)
  const room = whole.group('1')
  room.tabs.sort((a, b) => a.member.roster.self.since - b.member.roster.self.since)
  for (const { member } of room.tabs) member.room.statuses.declarePhone()
  const { lessons, host } = whole.teacher.cohort
  async function say(command?: Promise<unknown>) {
    await room.time.settle(Promise.resolve(command))
    await room.time.elapse(15_000)
  }
  const shown = () => room.awake[0]!.cohort.lessons.shown()
  /** Presses Next to the end, and calls `meanwhile` before each press. Returns what each showed. */
  async function teach(lab: string, id: string, meanwhile: () => unknown = () => undefined) {
    await say(lessons.present(lab, id))
    const steps: string[] = []
    for (let now = shown(); now && steps.length < 40; now = shown()) {
      steps.push(`${now.beat.heading}: ${now.awaits}`)
      await meanwhile()
      await say(lessons.next())
      expect(host.overview()[0]!.problem).toBeNull()
    }
    return steps
  }
  function expectClean() {
    expect([shown(), leftovers(room)]).toEqual([null, undefined])
    expect(host.overview()).toMatchObject([{ beat: null, problem: null }])
  }
  return { room, lessons, say, shown, teach, expectClean }
}

type Group = Awaited<ReturnType<typeof groupOfPhones>>

const hostLocksOrWakes =
  (noticeLost: boolean) =>
  async ({ room, say }: Group) => {
    if (room.tab(0).power.frozen) room.wake(room.tab(0))
    else room.lock(room.tab(0), noticeLost)
    await say()
  }

const MISHAPS: Record<string, (group: Group) => Promise<void>> = {
  'its host locks or wakes': hostLocksOrWakes(false),
  'its host freezes without a word, or wakes': hostLocksOrWakes(true),
  async 'every phone locks, and wakes'({ room, say }) {
    for (const tab of room.tabs.toReversed()) room.lock(tab)
    await say()
    for (const tab of room.tabs) room.wake(tab)
    await say()
  },
}

test.each(Object.entries(MISHAPS))(
  'a group’s lesson takes the same steps if before each %s',
  async (_, mishap) => {
    const [calm, group] = [await groupOfPhones(), await groupOfPhones()]
    const usual = await calm.teach('chat', 'overtaking')
    expect(usual.at(-1)).toBe('Why: end')
    expect(await group.teach('chat', 'overtaking', () => mishap(group))).toEqual(usual)
    group.expectClean()
  },
)

test('the next host keeps the numbers of a lesson by hand', async () => {
  const { room, lessons, say, shown } = await groupOfPhones()
  const stamps = () => shown()!.beat.scene!.pictures.find(({ type }) => type === 'grid')
  await say(lessons.present('lock', 'by-hand'))
  await say(lessons.next())
  await say(lessons.next())
  const before = stamps()
  expect([shown()!.awaits, before]).toMatchObject(['turn', { rows: { length: 3 } }])
  room.lock(room.tab(0))
  await say()
  expect([shown()!.awaits, shown()!.beat.rerun, stamps()]).toEqual(['turn', true, before])
})

test('a host that wakes repeats no Next that its stand-in has carried out', async () => {
  const { room, lessons, say, shown } = await groupOfPhones()
  await say(lessons.present('lock', 'by-hand'))
  room.lock(room.tab(0))
  await say(lessons.next())
  await say(lessons.next())
  const { number, awaits } = shown()!
  room.wake(room.tab(0))
  await say()
  expect(shown()).toMatchObject({ number, awaits })
})

test('a lesson that is stopped after its host has locked leaves nothing behind', async () => {
  const { room, lessons, say, shown } = await groupOfPhones()
  await say(lessons.present('chat', 'overtaking'))
  while (!shown()!.beat.scene) await say(lessons.next())
  const isCausal = () => room.tab(1).member.room.settings.current.options['chat.causal']
  expect(isCausal()).toBe(false)
  room.lock(room.tab(0))
  await say()
  await say(lessons.stop())
  room.wake(room.tab(0))
  await say()
  expect([shown(), leftovers(room), isCausal()]).toEqual([null, undefined, true])
})
