// What `node` offers, for the editor's completion and for the list under the task.

import type { Exercise } from '../../../shared/teaching/workshop/exercises/exercise'

export interface Help {
  name: string
  /** For a method, as in "(to, message)". */
  takes?: string
  does: string
}

const ALWAYS: Help[] = [
  { name: 'id', does: 'This node’s id, which is a string.' },
  { name: 'members', does: 'All the ids, in rising order.' },
  { name: 'others', does: 'The members other than this node.' },
  {
    name: 'send',
    takes: '(to, message)',
    does: 'Sends plain JSON with a type, to one id or to a list of them.',
  },
  { name: 'broadcast', takes: '(message)', does: 'Sends to all the others.' },
  {
    name: 'after',
    takes: '(ms, action)',
    does: 'Runs the action later. Returns a function that cancels it.',
  },
  { name: 'now', takes: '()', does: 'This node’s clock, in milliseconds.' },
  { name: 'random', takes: '()', does: 'A number from 0 up to 1.' },
  { name: 'log', takes: '(text)', does: 'Writes a line that is shown with the run.' },
]

const STORAGE: Help[] = [
  {
    name: 'store',
    takes: '(fields)',
    does: 'Puts an object’s fields, as plain JSON, on stable storage. Other fields there stay.',
  },
  {
    name: 'stored',
    does: 'An object with the fields on stable storage. It is empty at the first start.',
  },
]

const TAKES = { nothing: '()', text: '(text)', member: '(id)', 'text and index': '(text, index)' }

export function helpFor({ outputs, unreliable }: Exercise): Help[] {
  const own = Object.entries(outputs).map(([name, takes]) => ({
    name,
    takes: TAKES[takes],
    does: 'Tells Cohort a result, as the task says.',
  }))
  const channels = unreliable
    ? 'It may be lost, repeated or overtaken.'
    : 'Channels are reliable and FIFO.'
  const always = ALWAYS.map((help) =>
    help.name === 'send' ? { ...help, does: `${help.does} ${channels}` } : help,
  )
  return [...own, ...(unreliable ? STORAGE : []), ...always]
}
