import { beforeEach, expect, test } from 'vitest'
import type { Profile } from '../shared/protocol/basics'
import { NO_RULES, type Plan, type Teaching } from '../shared/protocol/breakout'
import type { SavedState } from '../shared/protocol/saved-state'
import { DEFAULTS } from '../shared/runtime/room/settings-merge'
import { student } from '../shared/workshop/live/student'
import { keepClassSettings, saveWork, takeWork } from './saved-work'
import { stubStorage } from './testing/storage'

const EPOCHS = { chat: 7 }
const IN_GROUPS: Plan = { number: 10, revision: 1, size: 2, places: {}, epochs: EPOCHS }
const TOGETHER: Plan = { number: 20, revision: 1, size: null, places: {} }
const SETTINGS = { ...DEFAULTS, revision: 8, epochs: EPOCHS, options: { 'room.muted': ['b'] } }
const NEW_TAB = { 'room.came-without-work': true }

const ada: Profile = { id: 'pa', seat: 'a', name: 'Ada', since: 0, colour: 0, teacher: true }
const ben: Profile = { id: 'pb', seat: 'b', name: 'Ben', since: 1, colour: 1 }
const benInGroup: Profile = { ...ben, group: { plan: 10, size: 2, name: '1' } }

const chat = (state: string) => ({ algorithm: 'chat', epoch: 7, state })
const code = (state: string) => ({ algorithm: student.name, epoch: 0, state })

beforeEach(stubStorage)

const leave = (self: Profile, ...processes: SavedState['processes']) =>
  saveWork('hall', self, { settings: SETTINGS, processes })
const enter = (self: Profile, plan: Plan, peers: Profile[] = [], settings?: Teaching['settings']) =>
  takeWork('hall', { self, peers, teaching: { plan, rules: NO_RULES, settings } })

function goToGroup() {
  leave(ben, chat('class'), code('first'))
  return enter(benInGroup, IN_GROUPS)
}

test('a reload keeps the work, unless the room has ended or the seat is another', () => {
  const afterReload = (self: Profile, peers: Profile[]) => {
    leave(ben, chat('class'))
    return enter(self, TOGETHER, peers)?.processes
  }
  expect(afterReload(ben, [ada])).toEqual([chat('class')])
  expect(afterReload(ben, [])).toBeUndefined()
  expect(afterReload({ ...ben, seat: 'c' }, [ada])).toEqual([])
})

test.each([[[ada]], [[]]])(
  'a student’s code goes along, and the class’s work waits, whoever is back first (%#)',
  (peers) => {
    expect(goToGroup()).toEqual({ settings: null, processes: [code('first')] })
    leave(benInGroup, chat('group'), code('second'))
    expect(enter(ben, TOGETHER, peers)).toEqual({
      settings: SETTINGS,
      processes: [chat('class'), code('second')],
    })
  },
)

test('the class’s work outlives a tab that the browser discards in its group', () => {
  goToGroup()
  expect(enter(ben, TOGETHER, [ada])?.processes).toContainEqual(chat('class'))
})

test('at a restarted server, the teacher’s new tab has the settings that its browser kept', () => {
  keepClassSettings({ plan: IN_GROUPS, rules: NO_RULES, settings: SETTINGS })
  const options = { ...SETTINGS.options, ...NEW_TAB }
  expect(enter(ada, IN_GROUPS)?.settings).toEqual({ ...SETTINGS, options })
  const fromAnotherDevice = { ...SETTINGS, revision: 9 }
  expect(enter(ada, IN_GROUPS, [], fromAnotherDevice)?.settings).toEqual({
    ...fromAnotherDevice,
    options,
  })
  expect(enter(ada, { ...IN_GROUPS, number: 11 })?.settings?.options).toEqual(NEW_TAB)
})

test('in a browser that kept nothing, the teacher still knows of the labs’ resets', () => {
  expect(enter(ada, IN_GROUPS)?.settings?.epochs).toEqual(EPOCHS)
})
