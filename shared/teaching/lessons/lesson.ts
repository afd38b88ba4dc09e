// A lesson is a script that directs real tabs, and stops at each beat to say one sentence.
//
// A beat is drawn with the pictures of the problems (../problems/picture.ts):
//
// - The real messages are drawn by themselves, on a space-time diagram that grows beat by beat. It
//   has a line for each tab with a role, and one line for all the rest. What is new is lit, and a
//   tab that has crashed is drawn dead. With `Picture.ring`, they are drawn on a ring instead.
// - The script writes the tabs' real numbers on that diagram with `event` and `write`, and may put
//   a table or clock faces beside it, or in its place.
// - Each beat may add its working, a cut, and the lines of the textbook file that it ran.
//
//     const [message] = await deliver()
//     write(message.receiveDot, '21')
//     await beat('Ben moves past the stamp.', {
//       working: ['max(2, 20) + 1 = 21'],
//       code: lamport('Math.max(state.time, stamp)'),
//     })
//
// A beat draws only what its sentence says, and every number in the sentence is in the picture.
// `npm run beats` takes a screenshot of each beat. ../../labs/logical/lessons.ts is an example.

import type { CommonCommands } from '../../runtime/commands/common'
import type { Remote } from '../../runtime/commands/remote'
import type { Level } from '../problems/kind'
import type { Drawing, Picture as ProblemPicture, Ring } from '../problems/picture'
import type { Code } from './code'
import type { PollResult } from '../votes/poll'
import type { PeerId } from '../../protocol/basics'
import type { Finding } from './findings'

// In these types, `C` is the lab commands that a script calls, such as `{ chat: ChatCommands }`.

/** A tab that a script directs. Its commands really run there; arguments travel as JSON. */
export interface Actor<C = unknown> {
  id: PeerId
  name: string
  cohort: Remote<Omit<CommonCommands, 'id'>> & Remote<C>
}

/** A real message, as the tabs' traces tell of it. */
export interface Sent {
  from: PeerId
  to: PeerId
  type: string
  /** The message's fields. Of a long message, only the first few. */
  body: Record<string, unknown>
  /** By the receiver's browser clock. */
  arrivedAt?: number
  /** Its two ends on the space-time diagram. Copies that are sent together share a `sendDot`. */
  sendDot: string
  receiveDot: string
}

export type Which = (message: Sent) => boolean

/** What every beat of an act draws. */
export interface Picture<C = unknown> {
  /** A card for each tab that has a role: the state that matters, as a few named values. */
  state?(actor: Actor<C>): Promise<Record<string, string | number>>
  /** The words on a message's arrow, if more than its type. With '', it has none. */
  label?(message: Sent): string | undefined
  /** Which messages to draw, if some would only be in the way. All are counted. */
  draws?: Which
  /** Which messages are dashed, such as markers and heartbeats. */
  dashed?: Which
  /** Under the name of the line that the tabs with no role share. */
  restNote?: string
  /** Draws the messages on a ring of these tabs, in this order, and not along a time axis. */
  ring?: readonly PeerId[]
  /** By default the tabs are evenly spaced, and each has its name as its id and its role as its note. */
  onRing?(actor: Actor<C>): Partial<Ring['nodes'][number]>
  key?: Ring['key']
  /** If the ring is crowded, it has only these tabs, those with roles, and what goes between them. */
  focus?(): readonly PeerId[]
  /** Beside the messages, such as a table or clock faces. More than one is hard to read. */
  pictures?(): ProblemPicture[] | Promise<ProblemPicture[]>
  /** With false, `pictures` are all that is drawn. */
  messages?: boolean
}

/** What one beat adds to that. `writes`, `cut` and `lit` name places in any of its pictures. */
export interface Showing extends Pick<Drawing, 'writes' | 'cut' | 'cutIsPartial' | 'lit'> {
  /** Up to three lines, with the real numbers put into the rule. */
  working?: string[]
  /** The lines of the textbook file that ran for this beat. See `linesOf`. */
  code?: Code
  /**
   * The messages that the sentence speaks of. A tab answers as soon as a message is delivered, and
   * this leaves the answers, and any other news, for a later beat.
   */
  only?: Which
  /** Wipes the diagram first, but for messages that are still on their way. */
  afresh?: true
  /** These two replace the act's own, for this beat. */
  pictures?: ProblemPicture[]
  messages?: boolean
}

/** What a script works with. It starts with no faults, its safeguards on and its lab reset. */
export interface Stage<C = unknown> {
  host: Actor<C>
  /** Everyone, in the order in which roles are dealt. Played straight, the host comes first. */
  tabs: Actor<C>[]
  tab(index: number): Actor<C>
  actor(id: PeerId | null | undefined): Actor<C>
  /** Deals each role to the next tab that has none. */
  cast<Roles extends string[]>(...roles: Roles): { [K in keyof Roles]: Actor<C> }
  castAs(role: string, id: PeerId | null | undefined): Actor<C>

  /** Ends the set-up. The messages from here on are drawn. */
  watch(picture: Picture<C>): Promise<void>
  /** Shows one sentence, with all that has happened since the last, until the teacher moves on. */
  beat(sentence: string, showing?: Showing): Promise<void>
  /** For a last beat with something to show: `return ending(sentence, showing)`. */
  ending(sentence: string, showing: Showing): string
  /** Puts a dot on the tab's line, after all that it has done, and writes at it. Returns the dot. */
  event(actor: Actor<C>, text: string, name?: string): Promise<string>
  /** Writes at a place from now on: a dot, a tab on the ring or a cell. A dot may also get a name. */
  write(place: string, text: string, name?: string): void
  /** Draws a tab as dead, or alive again, while the script drops all that is sent to it. */
  drawDead(actor: Actor<C>, dead: boolean): void
  /** Whether a message is between two tabs that have roles. It suits `draws`. */
  amongCast: Which
  /** Waits until that student presses the button, or the teacher does so for them. */
  turn(actor: Actor<C>, button: string): Promise<void>

  /** From now on, messages of these types wait at their receivers, and timers wait with them. */
  hold(...types: string[]): Promise<void>
  /** Delivers the held messages that were sent so far, or some of them. Returns those messages. */
  deliver(which?: Which): Promise<Sent[]>
  /** Also delivers the messages that those cause, until none is left. */
  deliverAll(which?: Which): Promise<void>
  drop(which: Which): Promise<Sent[]>
  /** Like `deliver`, but each student decides what their node does with its message. */
  offer(which?: Which): Promise<Sent[]>
  /** How many of the students' decisions the textbook agreed with, and how many it did not. */
  decisions(): Promise<{ right: number; wrong: number }>
  /** Tells every screen what came of the students' mistakes. */
  report(findings: Finding[]): void
  /** A seed for the script's numbers. It differs each time, but not when the act has to run again. */
  variant(): number
  /** Every message since `watch`, arrived or not. */
  sent(which?: Which): Promise<Sent[]>

  wait(ms: number): Promise<void>
  /** Polls until `read` is truthy. `what` finishes "The lesson gave up waiting for…". */
  until<T>(what: string, read: () => Promise<T | false | undefined | null>): Promise<T>
  /** Waits for a check's verdict. The beats show its failure from here on, and not before. */
  check(id: string, status: 'pass' | 'fail'): Promise<void>
  /** Undoes something once the last beat has been recorded, or the act has failed. */
  afterwards(undo: () => Promise<unknown>): void
}

/** Returns the sentence of its last beat. It throws if the expected result never came. */
export type Script<C = unknown> = (stage: Stage<C>) => Promise<string>

export interface Act<C = unknown> {
  /** Unique within the lab. Each lab has an 'anomaly' and a 'cure'. */
  id: string
  title: string
  /** The explanation of the outcome, shown after the act has been played. */
  why: string
  play: Script<C>
}

/** A prediction, which the lesson's first act settles. */
export interface Question {
  text: string
  /**
   * Each answer, and why it is a misconception. The right one has null. An answer that is a number
   * needs its unit, or JavaScript would list it first.
   */
  answers: Record<string, string | null>
}

/** Runs in a live room or the sandbox, with `tabs` tabs or more. */
export interface Lesson<C = unknown> {
  /** Unique within the lab. */
  id: string
  title: string
  kind: 'walk-through' | 'experiment' | 'by hand'
  tabs: number
  /** It crashes a tab that may be any of them, and the rest must then have the majority. */
  crashes?: true
  problem: string
  question?: Question
  acts: Act<C>[]
  /** The kind of problem that its last beat offers. */
  practice?: { kind: string; level?: Level }
}

/** A worked example from the textbook. It opens in the sandbox, with exactly `tabs` nodes. */
export interface Example<C = unknown> {
  id: string
  title: string
  tabs: number
  play: Script<C>
  /** The textbook's answer, which a test looks for in what `play` saw. */
  shows: string | RegExp
}

/** What a lab teaches. Its first lesson has the lab's anomaly and its cure. */
export interface Teaching<C = unknown> {
  /** Run at the host before each act and each example, and after a lesson. */
  safeguardsOn(host: Actor<C>['cohort']): Promise<unknown>
  lessons: Lesson<C>[]
  examples?: Example<C>[]
}

export function questionOf(lab: string, lesson: Lesson): Omit<PollResult, 'tallies'> {
  const { id, question } = lesson
  if (!question) throw new Error(`The lesson "${id}" has no question.`)
  return { question: question.text, answers: Object.keys(question.answers), lab, lesson: id }
}
