import * as v from 'valibot'
import { expect, test } from 'vitest'
import { Judge } from './judge'

test('when a reset is undone, the checks see all notes of the run before it', () => {
  const mark = { type: 'mark', schema: v.number() }
  const counting = {
    id: 'marks',
    lab: 'lab',
    judge: ({ notes }) => ({ judged: notes(mark).length }),
  }
  let epoch = 0
  const judge = new Judge(
    () => [counting],
    () => epoch,
    { nameOf: (id) => id, sharedClock: true },
  )
  const judgedAfter = (seq, ofEpoch) => {
    const place = { node: 'p0', seq, at: seq, view: 1, clock: { p0: seq } }
    judge.observe({ ...place, kind: 'note', lab: 'lab', epoch: ofEpoch, type: 'mark', data: seq })
    return judge.verdicts()[0].judged
  }
  expect(judgedAfter(1, 0)).toBe(1)
  epoch = 1
  expect([judgedAfter(2, 1), judgedAfter(3, 0)]).toEqual([1, 1])
  epoch = 0
  expect(judgedAfter(4, 0)).toBe(3)
})
