import { expect, test } from 'vitest'
import { LostNames } from './lost-names'
import { missedViews, viewsSinceHandover } from './missed-views'

test('a log from before the room began again still tells of the views that another missed', () => {
  const view = { number: 16, members: ['p6'], primary: true, follows: 0, joined: [], left: [] }
  const lostNames = new LostNames({ id: 'p6', senior: () => 'p6', view, inFirstView: () => false })
  const seen = { view: 13, members: ['p3', 'p4'], missing: ['p3', 'p4'] }
  lostNames.restore(['p3'], { view: 12, pastViews: [seen], lastMajority: 13 })
  lostNames.onView(view)
  const gap = { view: 14, members: [], missing: [], missed: { after: 12, upTo: 13 } }
  expect(missedViews([gap], [lostNames.holderLog])).toMatchObject([{ members: seen.members }])
})

const logOf = (view, ...pastViews) => ({ view, inUse: true, pastViews, lost: [] })
const viewOf = (view, ...members) => ({ view, members, missing: members })

test.each([
  ['the missed view itself', viewOf(3, 'p1'), false],
  ['a view that followed it', viewOf(6, 'p1', 'p2'), false],
  ['another view of the same number', viewOf(3, 'p0'), true],
  ['a view whose number the room skipped', viewOf(5, 'p0'), true],
])('only a handover that knew of a missed view ends the doubt: %s', (_, view, stays) => {
  const missed = { after: 0, upTo: 3, last: ['p1'], next: 6 }
  const gap = { ...viewOf(6), missed }
  const [handedOver, newcomer] = [logOf(view.view, view), logOf(0, gap, viewOf(6, 'p1', 'p2'))]
  const doubts = (views) => views.flatMap((past) => past.missed ?? [])
  expect(doubts(missedViews([gap], [handedOver]))).toEqual(stays ? [missed] : [])
  expect(doubts(viewsSinceHandover([handedOver, newcomer]))).toEqual(stays ? [missed] : [])
})
