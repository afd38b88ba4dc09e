import { ChosenLock } from '../../../shared/labs/lock/options'
import { laterComponent, type Lab } from '../../ui/kit'

export default {
  id: 'lock',
  title: 'Lock',
  topic: 'Coordination',
  order: 1,
  summary: 'Four ways to let only one tab at a time write on the board.',
  tryThis:
    'Take the lock and write a line while two classmates ask for it too. Watch them queue, then crash your tab and see who gets it.',
  needsMajority: true,
  panel: laterComponent(() => import('./LockPanel.svelte')),
  picture: laterComponent(() => import('./LockPicture.svelte')),
  source: (tab) => ({ textbook: tab.option(ChosenLock), wrapper: 'adapters' }),
} satisfies Lab
