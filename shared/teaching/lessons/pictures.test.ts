import { readFileSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { COURSE } from '../../cohort'
import { SimulatedRoom } from '../../index'
import { KINDS } from '../../labs/problems'
import type { Ring, SpaceTime } from '../problems/picture'
import type { Beat, Scene } from './beat'
import { quotedLines } from './code'
import { LessonProgress } from './progress'

/** The beats of a lesson's acts, but for their explanations. */
async function beatsOf(lab: string, lesson: string, tabs: number) {
  const room = new SimulatedRoom({ tabs, watched: true })
  room.time.run(3_000)
  const { cohort, member } = room.tab(0)
  const beats = new Map<number, Beat>()
  await room.time.settle(cohort.lessons.present(lab, lesson))
  for (;;) {
    await room.time.elapse(100)
    const shown = cohort.lessons.shown()
    if (!shown) throw new Error(member.classState(LessonProgress).at(-1)?.lines.at(-1))
    if (shown.beat.scene && shown.beat.heading !== 'Why') beats.set(shown.number, shown.beat)
    if (shown.awaits === 'end') return [...beats.values()] as Required<Beat>[]
    if (shown.awaits !== 'tabs') await room.time.settle(cohort.lessons.next())
  }
}

/** A tab's name, or a term such as 3N, is no number. */
const numbersIn = (text: string): string[] =>
  text.match(/(?<![\p{L}\d.])\d+(?:[.,]\d{3})*(?:\.\d+)?(?![\p{L}\d])/gu) ?? []

/** All the words that a scene puts on the screen. */
function wordsOf({ pictures, drawings, working, cast, totals }: Scene): string {
  const words = [...working, ...totals.map(({ count }) => String(count))]
  const places = new Set<string>()
  JSON.stringify([pictures, drawings.map(({ arrows }) => arrows), cast], (key, value) => {
    if (key === 'id') places.add(value)
    if (/^(name|note|label|text|caption|reading|role|value|drift|bound)$/.test(key))
      words.push(value)
    if (key === 'columns') words.push(...value)
    if (key === 'nodes' || key === 'clocks') words.push(...value.map(({ id }) => id))
    return value
  })
  for (const [place, text] of drawings.flatMap(({ writes = [] }) => writes))
    if (places.has(place) || words.includes(place)) words.push(text)
  return words.join(' ')
}

const TAUGHT = COURSE.lessons.filter(({ kind }) => kind !== 'by hand')

describe.each(TAUGHT)('$lab/$id', ({ lab, id, tabs, practice }) => {
  let played: ReturnType<typeof beatsOf> | undefined
  const beats = () => (played ??= beatsOf(lab, id, Math.max(5, tabs)))

  test('every number in a sentence is in the picture', async () => {
    const missing = (await beats()).flatMap(({ sentence, scene }) => {
      const drawn = numbersIn(wordsOf(scene))
      return numbersIn(sentence).flatMap((one) =>
        drawn.includes(one) ? [] : `${one} in: ${sentence}`,
      )
    })
    expect(missing).toEqual([])
  })

  test('every quoted line is in its textbook file, just once', async () => {
    const codes = (await beats()).flatMap(({ scene }) => scene.code ?? [])
    for (const { file, quotes } of codes) {
      expect(file).toMatch(/^labs\/[\w/]+\/textbook\//)
      const source = readFileSync(new URL(`../../${file}`, import.meta.url), 'utf8')
      expect(quotes.filter((quote) => quotedLines(source, [quote]).length === 0)).toEqual([])
    }
    if (practice) expect(KINDS.map((one) => one.id)).toContain(practice.kind)
  })

  test('every arrow along a time axis points forwards', async () => {
    for (const { scene } of await beats()) {
      const [picture] = scene.pictures
      if (picture?.type !== 'space-time') continue
      const columns = new Map(
        picture.lanes.flatMap(({ dots }) => dots.map((dot) => [dot.id, dot.column])),
      )
      for (const { from, to } of scene.drawings.flatMap(({ arrows = [] }) => arrows))
        expect(columns.get(to)).toBeGreaterThan(columns.get(from)!)
    }
  })
})

test('the bully’s dead coordinator is drawn dead, and a beat draws no more than it says', async () => {
  const [, challenge, answers] = await beatsOf('election', 'bully', 5)
  const drawn = ({ scene }: Required<Beat>) =>
    scene.arrows.map(({ type, fate }) => `${type} ${fate}`).sort()
  expect(drawn(challenge!)).toEqual(['election arrived', 'election arrived', 'election lost'])
  expect(challenge!.scene.totals).toEqual([{ type: 'election', count: 3 }])
  expect(drawn(answers!)).toEqual(['ok arrived', 'ok arrived'])
  const { lanes } = challenge!.scene.pictures[0] as SpaceTime
  expect(lanes.map(({ dots }) => dots[0]?.style)).toEqual([
    undefined,
    undefined,
    undefined,
    'crash',
  ])
})

test('the tabs with no role share one line, and their messages one arrow', async () => {
  const { scene } = (await beatsOf('election', 'bully', 12)).at(-1)!
  expect((scene.pictures[0] as SpaceTime).lanes.map(({ name }) => name).slice(4)).toEqual([
    '8 others',
  ])
  expect(scene.arrows.map(({ count }) => count).sort()).toEqual([1, 1, 1, 8])
})

test.each([
  ['dns', 'pastry', 9],
  ['superpeers', 'same-key', 10],
])(
  'a crowded ring in %s has only the tabs that a beat is about, and both ends of each arrow',
  async (lab, id, most) => {
    for (const { scene } of await beatsOf(lab, id, 14)) {
      const ids = (scene.pictures[0] as Ring).nodes.map(({ id }) => id)
      expect(ids.length).toBeLessThanOrEqual(most)
      expect(scene.tabs).toHaveLength(14)
      for (const { arrows = [], writes = [] } of scene.drawings) {
        const places = [
          ...arrows.flatMap(({ from, to }) => [from, to]),
          ...writes.map(([at]) => at),
        ]
        expect(ids).toEqual(expect.arrayContaining(places))
      }
    }
  },
)

test.each([
  ['election', 'by-hand', 'a challenge of its own', ['election']],
  ['raft', 'entries-by-hand', 'steps down', ['AppendEntriesReply']],
  ['raft', 'entries-by-hand', 'adds an entry', ['AppendEntries']],
])('in %s/%s, the beat “%s” draws %j', async (lab, id, words, types) => {
  const { scene } = (await beatsOf(lab, id, 5)).find(({ sentence }) => sentence.includes(words))!
  expect([...new Set(scene.arrows.map(({ type }) => type))]).toEqual(types)
})

test('a quote stands for its line, or for the block that it opens', () => {
  const source = ['a()', 'if (b) {', '  c()', '', '  c()', '}', 'd()'].join('\n')
  expect(quotedLines(source, ['a()', 'if (b) {'])).toEqual([0, 1, 2, 3, 4, 5])
  expect(quotedLines(source, ['c()', 'e()'])).toEqual([])
})
