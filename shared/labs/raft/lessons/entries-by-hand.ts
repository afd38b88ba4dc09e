import { byHandOutcome, type ClassMistake } from '../../../teaching/lessons/by-hand'
import type { Consequence } from '../../../teaching/lessons/findings'
import type { Script, Which } from '../../../teaching/lessons/lesson'
import { byHandLesson } from '../../../teaching/lessons/one-act'
import { MISTAKES, subjectOf, termsOf } from '../by-hand'
import { ofType, type Commands, type Server } from './steps'
import { logTable, unevenLogs } from './uneven-logs'

/** Enough for every log, unless a student keeps refusing. */
const MOST_STEPS_BACK = 3

/** One server's log around one decision, and at the end. */
interface Logs {
  before: string
  after: string
  last: string
  leader: string
}

function follow({ mistake }: ClassMistake, { before, after, last, leader }: Logs): Consequence {
  if (mistake === MISTAKES.refusedEntries)
    return {
      harm: 'none',
      cameOfIt: 'The leader stepped back and sent the entries again, which only took longer.',
    }
  const harm =
    mistake === MISTAKES.obeyedOldLeader
      ? `A leader with no majority changed this log from ${before} to ${after}.`
      : `This server said OK with the log ${after}, and the leader counted it as a copy of ${leader}.`
  const later =
    last === leader
      ? 'The leader’s later messages repaired it.'
      : 'It was never repaired, since the leader compares only one entry.'
  return { harm: 'wrong', cameOfIt: `${harm} ${later}` }
}

const play: Script<Commands> = async (stage) => {
  const { tabs, cast, watch, beat, turn, offer, deliver, drop } = stage
  const [old, leader] = cast('the old leader', 'the new leader')
  const cluster = await unevenLogs(stage, { deposed: old, ahead: leader }, false)
  await cluster.elect(
    leader,
    tabs.filter((tab) => tab !== old),
  )
  await drop(() => true)

  const logs = async (): Promise<Map<string, string>> =>
    new Map((await cluster.states()).map(({ entries }, i) => [tabs[i]?.id ?? '', termsOf(entries)]))
  const decided = new Map<string, Pick<Logs, 'before' | 'after'>>()
  const isEntries = ofType('AppendEntries')
  const isOnItsWay: Which = (message) =>
    isEntries(message) && message.from === leader.id && message.arrivedAt === undefined
  async function round(sender: Server): Promise<void> {
    const before = await logs()
    const messages = await offer((message) => isEntries(message) && message.from === sender.id)
    const after = await logs()
    for (const { to, body } of messages)
      decided.set(`${to} ${subjectOf(body)}`, {
        before: before.get(to) ?? '',
        after: after.get(to) ?? '',
      })
    await deliver(ofType('AppendEntriesReply'))
  }

  await watch({
    label: ({ type, body }) =>
      type === 'AppendEntries'
        ? `after entry ${body.prevLogIndex}`
        : `${body.success ? 'OK' : 'no'}, term ${body.term}`,
    draws: (message) => isEntries(message) || message.to === old.id,
    pictures: async () => [await logTable(cluster, 'Term', ({ term }) => term)],
  })
  const [was, is] = [await cluster.stateOf(old), await cluster.stateOf(leader)]
  await beat(
    `You are all servers. Term ${is.term} has a new leader, but the leader of term ${was.term} has not heard, and still sends entries.`,
  )
  await turn(old, 'Send my entries')
  await old.cohort.raft.timeOut()
  await drop(({ to }) => to === leader.id)
  await round(old)
  await beat('The old leader’s entries reach everyone but the new leader.', { only: isEntries })
  await beat(`The old leader learns of term ${is.term} from the answers, and steps down.`)

  await turn(leader, 'Put x = 9')
  await cluster.append(leader, 'x', '9')
  await stage.until(
    'the new entry to be sent',
    async () => (await stage.sent(isOnItsWay)).length > 0,
  )
  await beat(`The new leader adds an entry of term ${is.term}, and sends it to everyone.`, {
    afresh: true,
  })
  await round(leader)
  for (let left = MOST_STEPS_BACK; left > 0 && (await stage.sent(isOnItsWay)).length > 0; left--) {
    await beat(
      'Where its entries were refused, the leader steps back, and sends earlier ones too.',
      { afresh: true },
    )
    await round(leader)
  }
  await beat('From here on the textbook file decides, until the leader has nothing more to send.', {
    afresh: true,
  })
  await cluster.exchange()
  await cluster.heartbeat(leader)

  const last = await logs()
  const leaders = last.get(leader.id) ?? ''
  const alike = [...last.values()].filter((log) => log === leaders).length
  const outcome = await byHandOutcome(
    stage,
    `${alike} of the ${tabs.length} servers have the leader’s log`,
    (mistake) => {
      const { before = '', after = '' } = decided.get(`${mistake.by} ${mistake.subject}`) ?? {}
      return follow(mistake, { before, after, last: last.get(mistake.by) ?? '', leader: leaders })
    },
  )
  return stage.ending(outcome, { messages: false })
}

export const entriesByHand = byHandLesson({
  id: 'entries-by-hand',
  title: 'Accept the entries?',
  problem:
    'You are a Raft server. A leader sends new entries, with the number and term of the entry that they must follow. Refuse if its term is earlier than yours, or if you lack that very entry. Otherwise accept, and erase any entries of yours that conflict with the new ones.',
  act: 'Repairing logs by hand',
  why: 'The leader compares just one entry. That proves the whole log up to there only because every follower has made the same comparison each time before.',
  play,
})
