import type { PeerId } from '../../protocol/basics'
import {
  byHandOutcome,
  chanceOf,
  mistakesOf,
  table,
  type ClassMistake,
} from '../../teaching/lessons/by-hand'
import type { Consequence } from '../../teaching/lessons/findings'
import type { Actor, Picture, Script, Stage } from '../../teaching/lessons/lesson'
import { byHandLesson } from '../../teaching/lessons/one-act'
import { MISTAKES } from './by-hand'
import type { LockCommands } from './commands'

type Commands = { lock: LockCommands }

const FIXED_STAMPS = [12, 5, 8]
const HIGHEST_STAMP = 40

interface Request {
  asker: Actor<Commands>
  stamp: number
  /** When it entered, from 1. Those with the same turn held the lock at once. */
  turn?: number
  /** Whose replies it lacked when it was last looked at. */
  missing: PeerId[]
}

const stampsOf = (requests: Request[]): string =>
  requests
    .map(({ stamp }) => stamp)
    .sort((a, b) => a - b)
    .join(', ')
    .replace(/, (\d+)$/, ' and $1')

/** Notes who holds the lock now, and returns them. */
async function holders(requests: Request[], turn: number): Promise<Request[]> {
  await Promise.all(
    requests.map(async (request) => {
      const { state, waitingFor } = await request.asker.cohort.lock.status()
      request.missing = waitingFor
      if (state === 'holding') request.turn = turn
    }),
  )
  return requests.filter((request) => request.turn === turn)
}

/** A mistake may show only after the first holder has left, so then each leaves in turn. */
async function seeOut(stage: Stage<Commands>, requests: Request[]): Promise<string> {
  const [first, mistakes] = await Promise.all([holders(requests, 1), mistakesOf(stage)])
  if (!mistakes.some(({ wentThrough }) => wentThrough))
    return `The request with the earliest stamp, ${stampsOf(first)}, entered`
  for (let turn = 2, inside = first; inside.length > 0; turn++) {
    await Promise.all(inside.map(({ asker }) => asker.cohort.lock.release()))
    await stage.deliver()
    inside = await holders(requests, turn)
  }
  return endOf(requests)
}

function endOf(requests: Request[]): string {
  const together = requests.filter(
    (a) => a.turn && requests.some((b) => b !== a && b.turn === a.turn),
  )
  const stuck = requests.filter(({ turn }) => !turn)
  const harms = [
    together.length > 0 && `${stampsOf(together)} held the lock at once`,
    stuck.length > 0 && `${stampsOf(stuck)} can never enter`,
  ].filter(Boolean)
  if (harms.length > 0) return `Of the three requests, ${harms.join(', while ')}`
  const inTurn = requests.toSorted((a, b) => (a.turn ?? 0) - (b.turn ?? 0))
  return `The requests entered one at a time, in the order ${inTurn.map(({ stamp }) => stamp).join(', ')}`
}

function afterDeferring(by: PeerId, theirs: Request, own?: Request): Consequence {
  if (!theirs.missing.includes(by))
    return {
      harm: 'none',
      cameOfIt: `Request ${theirs.stamp} was wrong too, and replied. So this node entered out of turn, and sent its reply on leaving.`,
    }
  const cameOfIt = own?.missing.includes(theirs.asker.id)
    ? `Requests ${stampsOf([theirs, own])} each wait for the other’s reply, so neither can ever enter. That is a deadlock.`
    : `A deferred reply is sent on leaving the lock, which this node never entered. So request ${theirs.stamp} waits for ever.`
  return { harm: 'stuck', cameOfIt }
}

function afterReplying(theirs: Request, own?: Request): Consequence {
  const request = `Request ${theirs.stamp}`
  if (own?.turn && own.turn === theirs.turn)
    return {
      harm: 'wrong',
      cameOfIt: `${request} did not have to wait for this node, so ${stampsOf([own, theirs])} held the lock at once.`,
    }
  const cameOfIt = !theirs.turn
    ? `${request} still lacked another reply, and never entered.`
    : own?.turn && own.turn < theirs.turn
      ? `${request} also needed another node’s reply, which came only after this node had left.`
      : `${request} entered out of turn, while this node still lacked a reply. So the two were never inside at once.`
  return { harm: 'none', cameOfIt }
}

function follow(requests: Request[], { by, subject, mistake }: ClassMistake): Consequence {
  const [own, theirs] = [by, subject].map((id) => requests.find(({ asker }) => asker.id === id))
  if (!theirs) throw new Error('Someone who has no role in the lesson asked for the lock.')
  const deferred = [MISTAKES.deferredEarlier, MISTAKES.deferredWhileIdle].includes(mistake)
  return deferred ? afterDeferring(by, theirs, own) : afterReplying(theirs, own)
}

const TURNS = ['first', 'second', 'third']

async function rowOf({ asker, stamp, turn }: Request): Promise<(string | number)[]> {
  const { state, waitingFor, picture } = await asker.cohort.lock.status()
  const deferred = picture?.kind === 'ricart-agrawala' ? picture.deferred : []
  return [
    stamp,
    state === 'released' && turn ? `entered ${TURNS[turn - 1]}` : state,
    waitingFor.length,
    deferred.map((request) => request.stamp).join(', ') || 'none',
  ]
}

function picture({ amongCast }: Stage<Commands>, requests: Request[]): Picture<Commands> {
  const inOrder = requests.toSorted((a, b) => a.stamp - b.stamp)
  const columns = ['Stamp', 'State', 'Replies missing', 'Defers']
  return {
    ring: inOrder.map(({ asker }) => asker.id),
    onRing: (tab) => ({ id: stampsOf(inOrder.filter(({ asker }) => asker === tab)), note: '' }),
    draws: (message) => message.type === 'reply' && amongCast(message),
    pictures: async () => [
      table('The three askers', columns, await Promise.all(inOrder.map(rowOf))),
    ],
  }
}

const play: Script<Commands> = async (stage) => {
  const { host, tabs, cast, hold, watch, beat, turn, offer, deliver, until, afterwards } = stage
  const askers = cast('the first asker', 'the second asker', 'the third asker')
  const stamps = chanceOf(stage)?.distinct(askers.length, 2, HIGHEST_STAMP) ?? FIXED_STAMPS
  const requests = askers.map((asker, at): Request => ({
    asker,
    stamp: stamps[at] ?? 0,
    missing: [],
  }))
  for (const {
    cohort: { lock },
  } of askers)
    afterwards(async () => {
      const { state } = await lock.status()
      if (state !== 'released') await lock[state === 'waiting' ? 'cancel' : 'release']()
    })
  await host.cohort.lock.use('ricart-agrawala')
  for (const { cohort } of tabs)
    await until(
      'the lock to switch',
      async () => (await cohort.lock.status()).picture?.kind === 'ricart-agrawala',
    )
  for (const { asker, stamp } of requests) await asker.cohort.lock.advanceClock(stamp - 1)
  await hold('ask', 'reply')
  await watch(picture(stage, requests))
  await beat(
    'Three nodes will ask for the lock. For each request, you say whether to reply or to defer.',
  )
  for (const asker of askers) {
    await turn(asker, 'Ask for the lock')
    // It ends when the tab enters, some beats later.
    void asker.cohort.lock.acquire()
  }
  await beat(
    `They have asked, with the stamps ${stampsOf(requests)}. Each needs a reply from all the others.`,
  )
  await offer(({ type }) => type === 'ask')
  await beat('Everyone has decided. The arrows are the askers’ replies to each other.')
  await deliver()
  return byHandOutcome(stage, seeOut(stage, requests), (mistake) => follow(requests, mistake))
}

export const byHand = byHandLesson({
  title: 'Reply or defer?',
  problem:
    'You are the algorithm. Each request for the lock has a stamp, its sender’s Lamport time, and needs a reply from every other node. Reply at once, unless you hold the lock or are waiting with an earlier stamp. Then defer: keep the reply back until you leave.',
  act: 'Ricart–Agrawala by hand',
  why: 'One reply too many can let two tabs in, and one too few leaves a tab waiting for ever.',
  play,
})
