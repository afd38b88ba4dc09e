import { readFileSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { COURSE, type Cohort } from '../../cohort'
import { READER } from '../../labs/lecture-reader'
import { ShownLab } from '../../runtime/commands/host'
import { SimulatedClass } from '../../simulation/simulated-class'
import { student } from '../workshop/live/student'
import { testsOf } from '../workshop/testing/verdict'
import { ShownStep } from './giving/shown'

const SAMPLE = readFileSync(new URL('samples/lecture.md', import.meta.url), 'utf8')
const [TEACHER, ADA, BEN, CLEO, DEV] = [0, 1, 2, 3, 4]
const [QUESTION, PROBLEM, LESSON] = [2, 3, 4]
const gif = (chars: number, fill: string) => Buffer.from(`GIF89a${fill.repeat(chars)}`)
const PICTURES = { 'big.gif': gif(400_000, 'a'), 'why.gif': gif(30, 'b') }
const WITH_PICTURES = SAMPLE.replace('**what', '![](big.gif) **what').replace(
  'lower one.',
  'lower one. ![](why.gif)',
)

class Class extends SimulatedClass {
  private readonly seats = this.room.tabs.map(({ member }) => member.roster.self)
  /** All that has reached a student's tab, from another tab or from the server. */
  wire = ''

  constructor(tabs = 5) {
    super(COURSE, { tabs, watched: true, loadReader: async () => READER })
    const listen = ({ member }: (typeof this.tabs)[number]) => {
      const { watchLane, roster } = member
      const receive = watchLane.receive.bind(watchLane)
      watchLane.receive = (from, text) => {
        if (!roster.self.teacher) this.wire += text
        receive(from, text)
      }
    }
    this.tabs.forEach(listen)
    this.room.joined.on(listen)
    this.groupOpened.on((room) => room.joined.on(listen))
  }

  override teach(teaching: SimulatedClass['teaching']) {
    this.wire += JSON.stringify(teaching)
    super.teach(teaching)
  }

  tabOf = (who: number) =>
    this.tabs.findLast(({ member }) => member.roster.self.seat === `s${who}`)!
  at = (who: number) => this.tabOf(who).cohort as Cohort
  wait = <T>(promise: Promise<T>) => this.time.settle(promise)
  pass = (ms = 2_000) => this.time.elapse(ms)
  get lecture() {
    return this.at(TEACHER).lecture
  }
  get onScreen() {
    return this.tabOf(ADA).member.classState(ShownStep)!
  }
  next = () => this.wait(this.lecture.next())
  back = () => this.wait(this.lecture.back())
  jump = (step: number) => this.wait(this.lecture.jump(step))
  close = (who: number) => this.roomOf(this.tabOf(who)).leave(this.tabOf(who))

  async reopen(who: number) {
    this.join(this.seats[who])
    await this.pass(4_000)
  }

  /** Clicks until that step shows, and gives the steps on the way. */
  async clickTo(step: number, click = this.next): Promise<number[]> {
    const seen = new Set<number>()
    for (let clicks = 0; this.lecture.shown()?.step !== step; clicks++) {
      expect(clicks).toBeLessThan(200)
      await click()
      await this.pass(1_200)
      seen.add(this.at(ADA).lecture.shown()!.step)
    }
    return [...seen]
  }
}

async function giving({ inGroups = false, tabs = 5, markdown = WITH_PICTURES } = {}) {
  const c = new Class(tabs)
  await c.pass()
  if (inGroups) await c.breakOut(3)
  expect(await c.wait(c.lecture.open(markdown, PICTURES))).toMatchObject({ warnings: [] })
  return c
}

describe.each([
  ['together', { tabs: 5 }],
  ['in groups', { inGroups: true, tabs: 7 }],
])('a class %s', (_, options) => {
  test('is clicked through every kind of step, and back', async () => {
    const c = await giving(options)
    expect(c.at(DEV).lecture.shown()).toEqual({
      step: 1,
      kind: 'slide',
      title: 'Order without a clock',
    })
    await c.clickTo(LESSON)
    expect(c.at(ADA).lessons.shown()).toMatchObject({ lesson: 'ricart-agrawala', number: 1 })
    expect(await c.clickTo(6)).toEqual([4, 5, 6])
    expect(c.at(ADA).lessons.shown()).toBeNull()
    await c.next()
    expect(c.at(ADA).lecture.shown()).toMatchObject({ step: 6, kind: 'exercise' })
    expect(await c.clickTo(1, c.back)).toEqual([5, 4, 3, 2, 1])
    await c.wait(c.lecture.end())
    expect(c.at(ADA).lecture.shown()).toBeNull()
    expect(c.at(ADA).lecture.soFar()?.steps).toHaveLength(6)
  })

  test('has the teacher’s tab, and so the wall, in the lab of a lesson', async () => {
    const c = await giving(options)
    const place = () => c.tabOf(TEACHER).member.classState(ShownLab).lab
    await c.jump(LESSON)
    expect(place()).toBe('lock')
    await c.jump(PROBLEM)
    expect(place()).toBe('lecture')
  })

  test('goes back out of a lesson, which ends it', async () => {
    const c = await giving(options)
    await c.jump(LESSON)
    await c.next()
    await c.pass()
    await c.clickTo(PROBLEM, c.back)
    expect([c.at(ADA).lessons.shown(), c.at(ADA).poll.shown()]).toEqual([null, null])
  })

  test('votes twice, and only then gets the key, even at a stand-in. It never gets the notes', async () => {
    const c = await giving(options)
    await c.next()
    c.at(ADA).poll.vote(0)
    await c.wait(c.at(TEACHER).poll.discuss())
    await c.next()
    c.at(ADA).poll.vote(1)
    c.close(TEACHER)
    await c.pass(8_000)
    expect(c.tabOf(ADA).member.roster.isHost).toBe(true)
    await expect(c.at(ADA).lecture.next()).rejects.toThrow('Only the teacher')
    await c.reopen(TEACHER)
    await c.next()
    await c.pass()
    expect(c.at(BEN).poll.shown()?.tallies).toEqual([
      [1, 0, 0],
      [0, 1, 0],
    ])
    const secrets = ['"reasons"', 'the lower one', PICTURES['why.gif'].toString('base64')]
    expect(c.wire).toContain('What follows')
    for (const secret of [...secrets, 'Stamp it']) expect(c.wire).not.toContain(secret)
    await c.next()
    await c.pass()
    expect(c.onScreen.step).toMatchObject({ key: { right: 1 } })
    for (const secret of secrets) expect(c.wire).toContain(secret)
    expect(c.wire).not.toContain('Ask who has seen')
  })

  test('answers a problem, which no classmate hears of, and sees the commonest answers', async () => {
    const c = await giving(options)
    await c.jump(PROBLEM)
    c.at(ADA).lecture.answer(['1', '(0, 0)'])
    c.at(ADA).lecture.answer(['3', '[1 2]'])
    c.at(BEN).lecture.answer(['2 + 1 = 3', '1,2'])
    await c.pass()
    expect(c.lecture.answers()).toMatchObject({ answered: 2, finished: 2 })
    expect([c.lecture.answerers().length, c.at(ADA).lecture.answerers()]).toEqual([2, []])
    c.close(TEACHER)
    await c.pass(8_000)
    c.at(CLEO).lecture.answer(['4', 'a rude word'])
    await c.pass()
    expect(c.wire).not.toContain('rude')
    await c.reopen(TEACHER)
    expect(c.at(DEV).lecture.soFar()?.steps).toHaveLength(1)
    c.at(DEV).lecture.answer(['3'])
    await c.next()
    expect(c.onScreen.commonest).toEqual([
      {
        answers: [
          ['3', 3],
          ['4', 1],
        ],
        answered: 4,
        unreadable: 0,
      },
      { answers: [[expect.stringMatching(/1, ?2/), 2]], answered: 3, unreadable: 1 },
    ])
    expect(() => c.at(ADA).lecture.answer(['3'])).toThrow('No problem is open')
    expect(c.lecture.answers().answered).toBe(0)
  })

  test('gives a latecomer the steps so far with their pictures, also after the teacher reloads', async () => {
    const c = await giving(options)
    await c.clickTo(PROBLEM)
    c.close(TEACHER)
    await c.reopen(TEACHER)
    const { lecture } = c.join().cohort
    await c.pass(8_000)
    const whole = c.lecture.whole()!
    expect(lecture.missing()).toBe(0)
    expect(lecture.soFar()).toEqual({
      ...whole,
      steps: whole.steps.slice(0, 2).map((step) => ({ ...step, notes: [], line: 0 })),
    })
  })

  test('is recorded only from when it is told', async () => {
    const c = await giving(options)
    await c.next()
    c.at(ADA).poll.vote(0)
    await c.pass()
    expect(c.lecture.record().students).toEqual([])
    await c.wait(c.lecture.keepRecord(true))
    expect(c.at(BEN).lecture.isRecording()).toBe(true)
    c.at(BEN).poll.vote(0)
    await c.wait(c.at(TEACHER).poll.discuss())
    await c.next()
    c.at(BEN).poll.vote(1)
    c.at(CLEO).poll.vote(2)
    await c.clickTo(PROBLEM)
    c.at(BEN).lecture.answer(['3', '(1, 1)'])
    c.at(CLEO).lecture.answer(['', '=cmd()'])
    const causal = COURSE.workshop.exercises.find(({ id }) => id === 'causal')!
    c.tabOf(BEN).member.change(student).work.passed.causal = testsOf(causal).map(({ id }) => id)
    await c.next()
    await c.pass()
    c.close(CLEO)
    c.close(TEACHER)
    await c.reopen(TEACHER)

    const { students, questions } = c.lecture.record()
    expect(students.slice(0, 3)).toMatchObject([
      { name: 'P1', answered: 0 },
      { name: 'P2', answered: 3, right: 2, passed: ['causal'] },
      { name: 'P3', answered: 2, right: 0 },
    ])
    expect(questions.map(({ title, wrong }) => [title, wrong])).toEqual([
      ['Stamp it: vector e', 2],
      ['C(a) < C(b). What follows?', 1],
      ['Stamp it: lamport c', 0],
    ])
    const [header, , ben, cleo] = c.lecture.exportRecord(';').split('\r\n')
    expect(header).toMatch(/^\ufeff"Name";"Date";.*"Answered";"Right";/)
    expect(ben).toMatch(
      /^"P2";"202[45]-\d\d-\d\d";.*"right: b did not .* \(at first: a happened before b\)";"right: 3"/,
    )
    expect(cleo).toContain(';"wrong: =cmd()"')
    expect(() => c.at(ADA).lecture.exportRecord()).toThrow('Only the teacher')
  })

  test('has its decisions by hand recorded', async () => {
    const { lab, id } = COURSE.lessons.find(
      ({ lab, kind }) => lab === 'lock' && kind === 'by hand',
    )!
    const c = await giving({ ...options, markdown: `\`\`\`lesson\n${lab}/${id}\n\`\`\`` })
    await c.wait(c.lecture.keepRecord(true))
    const deciding = () => [ADA, BEN, CLEO, DEV].find((who) => c.at(who).byHand.pending())
    for (let clicks = 0; clicks < 20 && !deciding(); clicks++) await c.next().then(() => c.pass())
    const who = deciding()!
    const { right } = c.at(who).byHand.decide(c.at(who).byHand.pending()!.id, 0)
    await c.pass()
    const { decisions } = c.lecture.record().students[who - 1]
    expect(decisions).toEqual({ right: Number(right), wrong: Number(!right) })
  })
})

test('a click back and forth loses no vote and no answer', async () => {
  const c = await giving()
  await c.next()
  c.at(ADA).poll.vote(2)
  await c.back()
  expect(c.at(ADA).poll.shown()).toBeNull()
  await c.next()
  expect(c.at(ADA).poll.shown()).toMatchObject({ phase: 'voting', own: 2 })
  await c.jump(PROBLEM)
  c.at(ADA).lecture.answer(['3'])
  await c.pass()
  await c.back()
  expect(c.at(TEACHER).poll.shown()?.answered).toBe(1)
  await c.clickTo(PROBLEM)
  expect([c.at(ADA).lecture.answers().own, c.lecture.answers().answered]).toEqual([['3'], 1])
})

test('a question that has been answered stays so, unless it is asked afresh', async () => {
  const c = await giving()
  await c.clickTo(PROBLEM)
  await c.back()
  expect(c.onScreen.step).toHaveProperty('key')
  await c.wait(c.lecture.again())
  expect(c.onScreen.step).not.toHaveProperty('key')
  expect(c.at(ADA).poll.shown()).toMatchObject({ phase: 'voting', own: null })
})

test('a question asked on the spot comes between, and the lecture goes on', async () => {
  const c = await giving()
  await c.next()
  await c.wait(c.at(TEACHER).poll.ask('Too fast?', ['Yes', 'No']))
  for (let clicks = 0; clicks < 3; clicks++) await c.next()
  expect(c.at(ADA).poll.shown()).toMatchObject({ step: QUESTION, phase: 'voting' })
})

test('a lesson that cannot begin says why, and the next click goes on', async () => {
  const c = await giving({ tabs: 2 })
  await c.jump(LESSON)
  expect(c.onScreen.trouble).toMatch(/needs/)
  await c.next()
  expect(c.onScreen.number).toBe(LESSON + 1)
})

test('after a reload in a lesson, the next click begins it again', async () => {
  const c = await giving()
  await c.jump(LESSON)
  await c.next().then(() => c.pass())
  c.close(TEACHER)
  await c.reopen(TEACHER)
  await c.next()
  await c.pass()
  expect(c.onScreen).toMatchObject({ number: LESSON })
  expect(c.onScreen.trouble).toBeUndefined()
  expect(c.at(ADA).lessons.shown()).toMatchObject({ number: 1 })
  expect(await c.clickTo(LESSON + 1)).toEqual([LESSON, LESSON + 1])
})

test('after a reload in a lesson in groups, the clicker goes on with it', async () => {
  const c = await giving({ inGroups: true, tabs: 7 })
  const beat = () => c.at(ADA).lessons.shown()!.number
  await c.jump(LESSON)
  for (let clicks = 0; clicks < 3; clicks++) await c.next().then(() => c.pass())
  const before = beat()
  expect(before).toBeGreaterThan(1)
  c.close(TEACHER)
  await c.reopen(TEACHER)
  expect(beat()).toBe(before)
  await c.back().then(() => c.pass())
  expect(beat()).toBe(before - 1)
  await c.next().then(() => c.pass())
  expect(beat()).toBe(before)
  expect(await c.clickTo(LESSON + 1)).toEqual([LESSON, LESSON + 1])
})

test('on another device, the same file goes on from the step', async () => {
  const c = await giving()
  await c.clickTo(PROBLEM)
  const seat = c.teacher.member.roster.self
  c.close(TEACHER)
  c.room.clearStorage(seat)
  await c.reopen(TEACHER)
  await expect(c.next()).rejects.toThrow('does not have the lecture')
  await c.wait(c.lecture.open(WITH_PICTURES, PICTURES))
  expect(c.lecture.shown()?.step).toBe(PROBLEM)
  await c.back()
  expect(c.onScreen.step).toHaveProperty('key')
})

test('a phone that froze without a word does not hold up the clicker', async () => {
  const c = await giving({ markdown: 'a\n---\nb\n---\nc' })
  c.room.lock(c.tabOf(DEV), true)
  const clicks = Promise.all([c.lecture.next(), c.lecture.next()])
  await c.pass(200)
  expect(c.onScreen.number).toBe(3)
  await c.wait(clicks)
  c.room.wake(c.tabOf(DEV))
  await c.pass(5_000)
  expect(c.at(DEV).lecture.soFar()?.steps).toHaveLength(3)
})

test('a stand-in cannot have another tab run a lecture’s commands', async () => {
  const c = await giving()
  c.close(TEACHER)
  await c.pass(8_000)
  const asked = c.tabOf(ADA).member.room.calls.call(c.at(BEN).id, ['lecture', 'answers'], [])
  await expect(c.wait(asked)).rejects.toThrow('no command')
})

test('bad input is refused, and the lecture on the screens stays', async () => {
  const c = await giving()
  await expect(c.wait(c.lecture.open('a\n\n```lab\nnone\n```'))).rejects.toThrow(/^Line 4: /)
  await expect(c.wait(c.lecture.open(7 as never))).rejects.toThrow('text or bytes')
  await expect(c.at(ADA).lecture.open(SAMPLE)).rejects.toThrow('Only the teacher')
  await expect(c.jump(7)).rejects.toThrow('from 1 to 6')
  await c.jump(PROBLEM)
  const { answer } = c.at(ADA).lecture
  expect(() => answer('3' as never)).toThrow('list of texts')
  expect(() => answer(['1', '2', '3'])).toThrow('takes 2 answers')
  expect(() => answer(['1'.repeat(9_000)])).toThrow('at most 8,000')
})
