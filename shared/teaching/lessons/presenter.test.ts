import { describe, expect, test } from 'vitest'
import { COURSE } from '../../cohort'
import { failingChecks } from '../../simulation/room-steps'
import { SimulatedRoom } from '../../index'
import { leftovers } from '../../simulation/workloads/lessons'
import { LessonProgress } from './progress'

function classOf(tabs: number, seed = 1) {
  const room = new SimulatedRoom({ tabs, seed, watched: true })
  room.time.run(3_000)
  const host = () => room.host()!.cohort
  const shown = () => host().lessons.shown()
  const problem = () => room.host()!.member.classState(LessonProgress).at(-1)?.lines.at(-1)
  const deciding = () => room.awake.filter(({ cohort }) => cohort.byHand.pending())
  /** Runs until the lesson needs a person. */
  async function idle() {
    for (let polls = 0; polls < 2_000; polls++) {
      await room.time.elapse(100)
      const awaits = shown()?.awaits
      if (awaits === 'decisions' ? deciding().length > 0 : awaits !== 'tabs') return shown()
    }
    throw new Error(`The lesson is stuck after "${shown()?.beat.sentence}".`)
  }
  async function next() {
    await room.time.settle(host().lessons.next())
    return idle()
  }
  async function start(lab: string, lesson?: string) {
    await room.time.settle(host().lessons.present(lab, lesson))
    return idle()
  }
  /** Moves on until `stop` holds or the lesson is at its last beat. Returns the beats on the way. */
  async function goOn(stop: (now) => unknown = () => false, decide?: (tab) => void) {
    const beats = new Map()
    for (let now = shown(); ;) {
      if (!now) throw new Error(`The lesson ended early: ${problem()}`)
      beats.set(now.number, now.beat)
      if (now.awaits === 'end' || stop(now)) return [...beats.values()]
      if (decide && now.awaits === 'decisions') {
        deciding().forEach(decide)
        now = await idle()
      } else now = await next()
    }
  }
  const failing = () => failingChecks(host())
  return { room, host, shown, idle, next, start, goOn, failing, problem }
}

describe.each([5, 30])('with %i tabs', (tabs) => {
  test.each(COURSE.lessons)(
    '$lab: $title plays to its end, and leaves nothing behind',
    async (lesson) => {
      const { room, start, goOn, next, failing } = classOf(tabs)
      await start(lesson.lab, lesson.id)
      const beats = await goOn()
      const scenes = beats.flatMap(({ scene }) => scene ?? [])
      expect(scenes.length).toBeGreaterThan(2)
      expect(JSON.stringify(beats)).not.toMatch(/NaN|undefined/)
      for (const { pictures } of scenes) expect(pictures.length).toBeGreaterThan(0)
      if (lesson.kind !== 'experiment') {
        expect(scenes.flatMap(({ arrows }) => arrows).length).toBeGreaterThan(1)
      }
      expect(failing()).toEqual([])
      expect(await next()).toBeNull()
      await room.time.elapse(1_000)
      expect(leftovers(room)).toBeUndefined()
    },
    120_000,
  )
})

describe('with the teacher’s laptop and seven phones', () => {
  function phoneClass() {
    const all = classOf(8)
    for (const { member } of all.room.tabs.slice(1)) member.room.statuses.declarePhone()
    const sittingOut = () =>
      all.room.tabs.filter(({ member }) => all.room.tab(0).member.room.settings.sitsOut(member.id))
    return { ...all, sittingOut }
  }

  test.each(COURSE.lessons.filter(({ kind, crashes }) => kind === 'walk-through' || crashes))(
    '$lab: $title shows nothing of bystanders who lock and wake',
    async ({ lab, id }) => {
      const { room, start, goOn, next, failing, sittingOut } = phoneClass()
      await start(lab, id)
      await goOn(({ beat }) => beat.scene)
      const beats = await goOn(() => {
        for (const [index, phone] of sittingOut().entries()) {
          if (phone.power.frozen) room.wake(phone)
          else room.lock(phone, index === 0)
        }
        return false
      })
      expect(sittingOut().length).toBeGreaterThan(3)
      expect(beats.filter(({ rerun }) => rerun)).toEqual([])
      expect(failing()).toEqual([])
      expect(await next()).toBeNull()
      for (const tab of room.tabs) room.wake(tab)
      await room.time.elapse(6_000)
      expect(room.agreed()).toBe(true)
      expect(leftovers(room)).toBeUndefined()
    },
  )

  test('a role goes to another phone when its own locks, and waits if none is awake', async () => {
    const { room, start, goOn, shown } = phoneClass()
    await start('chat')
    await goOn(({ turn }) => turn)
    room.lock(room.tab(1))
    await room.time.elapse(3_000)
    expect(shown()!.turn).toMatchObject({ tab: 'p2', role: 'the sender' })
    for (const phone of room.tabs.slice(2)) room.lock(phone)
    await room.time.elapse(200_000)
    expect(shown()!.awaits).toBe('phones')
    for (const phone of room.tabs.slice(6)) room.wake(phone)
    await room.time.elapse(5_000)
    expect(shown()!.turn).toMatchObject({ tab: 'p6', role: 'the sender' })
  })

  test('the phones leave the view while the tally is up, and the last to wake get the roles', async () => {
    const { room, host, start, goOn, next, shown } = phoneClass()
    await start('chat')
    await goOn(() => host().poll.shown()?.phase === 'closed')
    await room.time.elapse(3_000)
    expect(host().room.view().members).toEqual(['p0'])
    for (const phone of room.tabs.slice(1)) room.lock(phone)
    for (const index of [1, 2, 7, 3, 6, 4, 5]) {
      await room.time.elapse(2_000)
      room.wake(room.tab(index))
    }
    await room.time.elapse(2_000)
    await next()
    expect(shown()!.beat.scene!.tabs.toSorted()).toEqual(['p0', 'p4', 'p5'])
  })

  test('a role of the teacher’s own tab does not wait for her to press its button', async () => {
    const { start, goOn } = phoneClass()
    await start('account', 'race')
    const turns = new Set<string>()
    const beats = await goOn(({ turn }) => void (turn && turns.add(turn.tab)))
    expect(beats.at(-1).scene.cast.map(({ id }) => id)).toEqual(['p1', 'p0'])
    expect([...turns]).toEqual(['p1'])
  })

  test('a phone that has woken before or during a round of decisions by hand takes part in it', async () => {
    const { room, start, goOn } = phoneClass()
    for (const phone of room.tabs.slice(6)) room.lock(phone)
    await start('lock', 'by-hand')
    await goOn(({ beat }) => beat.scene)
    room.wake(room.tab(7))
    await goOn(({ awaits }) => awaits === 'decisions')
    await room.time.elapse(500)
    expect(room.tab(7).cohort.byHand.pending()).not.toBeNull()
    room.wake(room.tab(6))
    const beats = await goOn(undefined, ({ cohort: { byHand } }) =>
      byHand.decide(byHand.pending().id, 0),
    )
    const { right, wrong } = beats.at(-1).scene.decisions
    // Seven students answer the three requests, but none answers their own.
    expect(right + wrong).toBe(7 * 3 - 3)
  })

  test('the phones that sit a lesson out take no DNS name with them', async () => {
    const { room, host, start, goOn } = phoneClass()
    const names = Array.from({ length: 30 }, (_, index) => `n${index}.example`)
    for (const name of names)
      await room.time.settle(host().dns.put({ name, type: 'A', data: '192.0.2.1' }))
    await start('account')
    await goOn(({ beat }) => beat.wrong)
    await room.time.elapse(1_000)
    expect(host().dns.stored()).toHaveLength(names.length)
  })
})

test('every lab has a question, and every wrong answer says why', () => {
  for (const { teaching } of COURSE.labs) expect(teaching!.lessons[0]!.question).toBeDefined()
  for (const { question } of COURSE.lessons.filter(({ kind }) => kind !== 'by hand')) {
    expect(Object.values(question!.answers).filter((wrong) => !wrong)).toHaveLength(1)
    // A key that is a bare number would not keep its place among the answers.
    expect(Object.keys(question!.answers).filter((text) => /^\d+$/.test(text))).toEqual([])
  }
})

test('a beat draws the messages that it caused, and Back shows it again unchanged', async () => {
  const { room, host, start, goOn, next, shown } = classOf(4)
  await start('chat')
  await goOn(({ beat }) => beat.sentence.startsWith('The question reaches'))
  const { beat } = shown()!
  expect(beat.scene!.arrows.map(({ from, to, fate }) => `${from} ${to} ${fate}`).sort()).toEqual([
    'p1 p2 arrived',
    'p1 p3 waiting',
  ])
  await next()
  const later = (await next())!.beat
  expect(later.scene!.cast[2]!.state).toEqual([
    { name: 'Shows', value: '“No, on Monday.”', changed: true },
  ])
  host().lessons.back()
  await room.time.elapse(100)
  expect(room.tab(2).cohort.lessons.shown()!.beat).toEqual(beat)
  expect((await next())!.beat).toEqual(later)
})

test('a lesson waits for the student whose turn it is, however long, and deals on round the class', async () => {
  const { room, start, goOn, next, shown, idle } = classOf(7)
  await start('chat')
  await goOn(({ turn }) => turn)
  expect(shown()!.turn).toMatchObject({
    tab: 'p1',
    role: 'the sender',
    button: 'Ask your question',
  })
  expect(() => room.tab(2).cohort.lessons.act()).toThrow('not this tab’s turn')
  await room.time.elapse(300_000)
  expect(room.tab(1).cohort.chat.messages()).toEqual([])
  room.tab(1).cohort.lessons.act()
  await idle()
  expect(room.tab(1).cohort.chat.messages()).toHaveLength(1)
  const lastCast = async () => (await goOn()).at(-1).scene.cast.map(({ id }) => id)
  expect(await lastCast()).toEqual(['p1', 'p2', 'p3'])
  await next()
  await start('chat')
  expect(await lastCast()).toEqual(['p4', 'p5', 'p6'])
})

test.each(COURSE.lessons.filter(({ kind }) => kind === 'walk-through'))(
  '$title survives long pauses, and students who come and go',
  async ({ lab, id }) => {
    const { room, start, goOn, next, shown, failing } = classOf(8)
    await start(lab, id)
    await goOn(({ beat }) => beat.scene)
    const mishaps = [
      () => room.join(),
      () =>
        room.leave(
          room.tabs.find(
            ({ member }) =>
              member.id === shown()!.beat.scene!.cast.findLast(({ id }) => id !== 'p0')!.id,
          )!,
        ),
      () => room.kill(room.tabs.at(-1)!),
    ]
    while (shown()!.awaits !== 'end') {
      if (shown()!.beat.scene) mishaps.shift()?.()
      await room.time.elapse(150_000)
      if (!(await next())) await goOn()
    }
    expect(failing()).toEqual([])
  },
  120_000,
)

test.each(['stop', 'reload', 'reload between acts'])(
  'after a %s, nothing is left held or switched off',
  async (how) => {
    const { room, host, start, goOn } = classOf(5)
    await start('chat')
    await goOn(({ beat }) =>
      how === 'reload between acts' ? beat.wrong : beat.scene?.arrows.length,
    )
    if (how === 'stop') await room.time.settle(host().lessons.stop())
    else {
      const { self } = room.tab(0).member.roster
      room.leave(room.tab(0))
      room.join(self)
    }
    await room.time.elapse(12_000)
    expect(leftovers(room)).toBeUndefined()
    for (const { member, cohort } of room.tabs) {
      expect(cohort.lessons.shown()).toBeNull()
      expect(member.room.settings.current.options['chat.causal']).toBe(true)
    }
    expect(await room.time.settle(host().lessons.play('chat', 'cure'))).toContain(
      'Friday?” and then',
    )
  },
)

test('a lesson that follows a vote on its question does not ask it again', async () => {
  const { room, host, start, goOn } = classOf(3)
  await room.time.settle(host().poll.open('chat'))
  room.tab(1).cohort.poll.vote(2)
  await room.time.settle(host().poll.close())
  expect((await start('chat'))!.beat.scene).toBeDefined()
  const answer = (await goOn()).find(({ wrong }) => wrong)
  expect(answer.vote.tallies).toEqual([[0, 0, 1]])
  expect(answer.wrong.indexOf(null)).toBe(1)
})

describe.each([
  ['chat', 'causal-order', () => 0],
  ['lock', 'mutual-exclusion', () => 0],
  ['election', 'election-taken-over', () => 1],
  ['election', 'heaviest-wins', () => 2],
  ['dns', 'dns-closest-owner', (choices: string[]) => choices.length - 1],
] as const)('%s by hand, with a mistake that breaks %s', (lab, check, choose) => {
  test.each([false, true])('let through: %s', async (through) => {
    const { room, host, start, goOn, failing } = classOf(6)
    await room.time.settle(host().byHand.letMistakesThrough(through))
    await start(lab, 'by-hand')
    const judgements: { right: boolean; wentThrough: boolean }[] = []
    const beats = await goOn(undefined, ({ cohort: { byHand } }) => {
      const { id, choices } = byHand.pending()
      expect(() => byHand.decide(id, choices.length)).toThrow('A choice is a whole number')
      judgements.push(byHand.decide(id, choose(choices)))
      expect(() => byHand.decide(id, 0)).toThrow('no longer waiting')
    })
    const wrong = judgements.filter(({ right }) => !right)
    expect(wrong.length).toBeGreaterThan(0)
    expect(wrong.every(({ wentThrough }) => wentThrough === through)).toBe(true)
    expect(beats.at(-1).scene.decisions).toEqual({
      right: judgements.length - wrong.length,
      wrong: wrong.length,
    })
    if (through) expect(failing()).toContain(check)
    else expect(failing()).toEqual([])
  })
})

function reload(room: SimulatedRoom, id: string) {
  const tab = room.tabs.find(({ member }) => member.id === id)!
  room.leave(tab)
  room.time.run(1_500)
  return room.join(tab.member.roster.self)
}

test('a student who reloads on their turn gets their role and their button back', async () => {
  const { room, start, goOn, shown, idle } = classOf(5)
  await start('chat')
  await goOn(({ turn }) => turn)
  const back = reload(room, shown()!.turn!.tab)
  await room.time.elapse(10_000)
  expect(shown()).toMatchObject({
    turn: { tab: back.member.id, role: 'the sender' },
    beat: { rerun: true, scene: { tabs: expect.arrayContaining([back.member.id]) } },
  })
  back.cohort.lessons.act()
  await idle()
  expect(back.cohort.chat.messages()).toHaveLength(1)
})

test('the turn of a student who leaves goes to another', async () => {
  const { room, start, goOn, shown } = classOf(5)
  await start('chat')
  await goOn(({ turn }) => turn)
  room.leave(room.tab(1))
  await room.time.elapse(10_000)
  expect(shown()!.turn).toMatchObject({ tab: 'p2', role: 'the sender' })
})

describe('when a student reloads in a lesson by hand', () => {
  const replyToAll = async (room: SimulatedRoom, but?: string) => {
    const asked: string[] = []
    for (let polls = 0; polls < 100; polls++) {
      await room.time.elapse(100)
      for (const { member, cohort } of room.tabs) {
        const pending = member.id !== but && cohort.byHand.pending()
        if (!pending) continue
        asked.push(member.id)
        cohort.byHand.decide(pending.id, 0)
      }
    }
    return asked
  }

  test('only that student is asked again, however often, and the mistakes stand', async () => {
    const { room, host, start, goOn, shown, failing } = classOf(5)
    await room.time.settle(host().byHand.letMistakesThrough(true))
    await start('lock', 'by-hand')
    await goOn(({ awaits }) => awaits === 'decisions')
    let slow = 'p4'
    expect(await replyToAll(room, slow)).toHaveLength(6)
    for (let count = 0; count < 10; count++) {
      slow = reload(room, slow).member.id
      await room.time.elapse(20_000)
      expect(shown()!.awaits).toBe('decisions')
    }
    expect(await replyToAll(room)).toEqual([slow, slow, slow])
    expect((await goOn()).at(-1).scene.decisions).toEqual({ right: 6, wrong: 3 })
    expect(failing()).toContain('mutual-exclusion')
  })

  test('a round that is over keeps its decisions, but the next lesson asks afresh', async () => {
    const { room, host, start, goOn, next, failing } = classOf(5)
    await room.time.settle(host().byHand.letMistakesThrough(true))
    for (const reloads of [true, false]) {
      await start('lock', 'by-hand')
      await goOn(({ awaits }) => awaits === 'decisions')
      expect(await replyToAll(room)).toHaveLength(9)
      if (reloads) reload(room, 'p4')
      await room.time.elapse(5_000)
      expect((await goOn()).at(-1).scene.decisions.wrong).toBe(3)
      expect(failing()).toContain('mutual-exclusion')
      await next()
    }
  })
})

test('Back brings a tally back, in a lesson and after a question on its own', async () => {
  const { room, host, shown, start, next, goOn } = classOf(4)
  const { poll, lessons } = host()
  await room.time.settle(poll.ask('Ready?', ['Yes', 'No']))
  room.tab(1).cohort.poll.vote(1)
  await next()
  await next()
  expect(poll.shown()).toBeNull()
  lessons.back()
  await room.time.elapse(500)
  expect(room.tab(2).cohort.poll.shown()).toMatchObject({ phase: 'closed', tallies: [[0, 1]] })
  await next()
  expect(poll.results()).toHaveLength(1)

  await start('chat')
  await goOn(({ awaits }) => awaits === 'vote')
  room.tab(1).cohort.poll.vote(0)
  await goOn(({ beat }) => beat.scene)
  lessons.back()
  expect(shown()!.beat.vote!.tallies[0][0]).toBe(1)
})
