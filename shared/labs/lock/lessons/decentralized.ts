import { namesOrCount } from '../../../helpers/wording'
import { linesOf } from '../../../teaching/lessons/code'
import type { Actor, Script, Showing, Which } from '../../../teaching/lessons/lesson'
import { walkThroughLesson } from '../../../teaching/lessons/one-act'
import type { Grid } from '../../../teaching/problems/picture'
import { ask, leave, prepare, requireHolder, variablesOf, type Commands } from './common'

const MOST_NAMED = 3

const lines = linesOf('lock/textbook/decentralized')
const isReturn: Which = ({ type }) => type === 'return-vote'
const isNotReturn: Which = (message) => !isReturn(message)

const play: Script<Commands> = async (stage) => {
  const { host, tabs, actor, cast, hold, watch, beat, deliver, deliverAll, until, event, write } =
    stage
  await prepare(stage, 'decentralized')
  const [first, second] = cast('asks first', 'asks second')
  const { members } = await host.cohort.room.view()
  const [n, m] = [tabs.length, (await variablesOf(first, 'decentralized')).needed]
  const rest = tabs.filter((tab) => tab !== first && tab !== second).map(({ name }) => name)

  async function votersFor(asker?: Actor<Commands>): Promise<string[]> {
    const all = await Promise.all(members.map((id) => variablesOf(actor(id), 'decentralized')))
    return members
      .filter((_, at) => all[at]?.votedFor === (asker?.id ?? null))
      .map((id) => actor(id).name)
  }
  async function tally(): Promise<Grid> {
    const rows = [first, second, undefined].map(async (asker) => {
      const voters = await votersFor(asker)
      const count = { id: asker && `votes ${asker.id}`, text: `${voters.length}` }
      const inside = (await asker?.cohort.lock.held()) ? ' (inside)' : ''
      return [
        { text: (asker?.name ?? 'nobody') + inside },
        count,
        { text: namesOrCount(voters, MOST_NAMED) },
      ]
    })
    const caption = `The ${n} votes. It takes ${m} to enter.`
    return {
      type: 'grid',
      caption,
      columns: ['Given to', 'Votes', 'From'],
      rows: await Promise.all(rows),
    }
  }
  async function enter(tab: Actor<Commands>): Promise<Showing> {
    await deliverAll()
    await requireHolder(tab)
    return {
      lit: [`votes ${tab.id}`, await event(tab, 'enters')],
      code: lines('const moreToAsk =', 'if (moreToAsk === 0) return node.enter()'),
    }
  }
  const asking = lines('const next = voters.filter(', "node.send(next, { type: 'canvass'")

  await hold('canvass', 'vote', 'deny', 'return-vote')
  await watch({
    pictures: async () => [await tally()],
    restNote: rest.length > 1 && rest.length <= MOST_NAMED ? rest.join(', ') : undefined,
    label: ({ type }) => ({ canvass: 'ASK', 'return-vote': 'RETURN' })[type],
  })
  await beat(
    `This class has ${n} tabs, and so ${n} votes. To enter, a tab needs a majority, which is more than half: ${m} votes.`,
    {
      messages: false,
      working: [
        `more than ${n} / 2 is ${m} or more`,
        `so it can do without ${n} − ${m} = ${n - m} of the voters, if they are dead`,
      ],
      code: lines('const m = majorityOf('),
    },
  )
  await ask(stage, first)
  await beat(
    `${first.name} asks ${m} other tabs for their votes. It could have asked itself too. Here its own vote stays free, for anyone.`,
    { working: ['(the code’s name for ASK is CANVASS)'], code: asking },
  )
  await beat(
    `Each still has its vote, and gives it at once. With ${m} votes, ${first.name} enters.`,
    await enter(first),
  )

  await ask(stage, second)
  await beat(`While ${first.name} is inside, ${second.name} asks ${m} voters too.`, {
    afresh: true,
    code: asking,
  })
  // While its returned votes are held, no timer runs, so the second tab does not yet try again.
  await deliverAll(isNotReturn)
  await beat(
    `A voter that has given its vote away says DENY. ${second.name} asks other voters instead, but too few votes are left.`,
    {
      only: isNotReturn,
      lit: [`votes ${second.id}`],
      working: [
        `${n} − ${m} = ${n - m} left for ${second.name}, and it needs ${m}`,
        ...((await votersFor(second)).includes(first.name)
          ? [`(${first.name} never used its own vote, so it can give that one)`]
          : []),
      ],
      code: lines('state.votedFor ??= from', 'node.send(from, { type: state.votedFor'),
    },
  )
  await deliver()
  await until('another try', async () => (await variablesOf(second, 'decentralized')).tries > 1)
  await beat(
    `So ${second.name} returns the votes that it got, and backs off: it waits a random time before it tries again.`,
    { only: isReturn, afresh: true, code: lines('if (next.length < moreToAsk) {') },
  )
  await leave(stage, first)
  for (const { sendDot } of await deliver(isReturn)) write(sendDot, 'leaves')
  await beat(`${first.name} leaves, and returns its votes.`, {
    only: isReturn,
    code: lines('function release(): void {'),
  })
  return stage.ending(`${second.name} tries again, gets ${m} votes, and enters.`, {
    ...(await enter(second)),
    afresh: true,
    working: [`a try that wins costs ${m} × (ASK + VOTE + RETURN) = ${3 * m} messages`],
  })
}

export const decentralizedLesson = walkThroughLesson({
  id: 'decentralized',
  title: 'How the decentralized lock works',
  tabs: 3,
  problem:
    'A lock that one coordinator hands out fails with that coordinator. So give every tab one vote. It lends the vote to one asker at a time, and whoever collects enough votes holds the lock.',
  question: {
    text: 'Suppose that there are 8 tabs. What is the fewest votes that may count as enough, if two tabs must never hold the lock at once?',
    answers: {
      '4 votes': 'Two tabs could each get 4 of the 8, and both would enter.',
      '5 votes': null,
      'All 8 votes':
        'That is safe too, but is more than it takes, and one dead voter would stop everyone.',
    },
  },
  act: 'The decentralized lock',
  why: 'Only one tab at a time can have more than half the votes. So a tab can enter while some voters are dead. But there is no queue, so an unlucky tab may lose every try.',
  play,
})
