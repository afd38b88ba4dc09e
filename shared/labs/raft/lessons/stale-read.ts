import type { Lesson, Script, Which } from '../../../teaching/lessons/lesson'
import { between, Cluster, ofType, raftLines, storeLines, type Commands } from './steps'

/** The check can order two operations only if the host's news of the first has had time to spread. */
const NEWS_MS = 700

const readAtOldLeader =
  (readThroughLog: boolean): Script<Commands> =>
  async (stage) => {
    const { host, cast, watch, beat, ending, turn, event, drop, wait, check } = stage
    const servers = cast('leads first', 'leads next', 'only follows')
    const [old, next, third] = servers
    const majority = [next, third]
    await host.cohort.raft.configure({ readThroughLog })
    const cluster = await Cluster.of(stage, servers)
    await cluster.commitFirstEntry(old)
    await watch({ ...cluster.picture(3), draws: between(servers) })
    await beat(
      `${readThroughLog ? 'Once more, from the start. ' : ''}${old.name} leads term 1, and x=1 is committed at all three servers.`,
    )

    cluster.cutOff = [old]
    await cluster.elect(next, [third])
    await cluster.exchange(majority)
    await beat(
      `${old.name} is cut off. The other two are a majority, and elect ${next.name} for term 2.`,
      {
        only: ofType('RequestVote', 'RequestVoteReply'),
        code: raftLines('function countVote(voter: PeerId): void {'),
      },
    )
    await turn(next, 'Put x = 2')
    await cluster.append(next, 'x', '2')
    await cluster.exchange(majority)
    await event(next, 'x=2 done')
    await wait(NEWS_MS)
    await beat(
      `${next.name} commits x=2. ${old.name} has heard nothing, and still thinks that it leads.`,
      { only: ({ body }) => (body.prevLogIndex === 1 && isEntry(body)) || body.index === 2 },
    )

    await turn(old, 'Get x')
    const got = old.cohort.raft.get('x')
    if (!readThroughLog) {
      const value = await got
      await event(old, `get x: ${value}`)
      await check('linearizable', 'fail')
      return ending(
        `${old.name} answers a get by itself, with ${value}, though x=2 was done before it was asked.`,
        {
          only: () => false,
          working: ['to be linearizable, a get must see a put that was done before it began'],
        },
      )
    }
    await stage.until('the get', async () => (await cluster.stateOf(old)).lastIndex === 2)
    await drop(() => true)
    await beat(
      `This time the get goes into ${old.name}’s log. No majority can copy it, so it is not answered.`,
      {
        afresh: true,
        only: ({ from }) => from === old.id,
        code: storeLines('node.submit(command)'),
      },
    )
    cluster.cutOff = []
    await cluster.heartbeat(next)
    await beat(
      `The cut heals. ${old.name} hears of term 2, steps down, and takes its leader’s log.`,
      {
        afresh: true,
        only: ({ from, to, arrivedAt }) => [from, to].includes(old.id) && arrivedAt !== undefined,
        code: raftLines('if (message.term > node.stored.currentTerm) {'),
      },
    )
    const isCopyOfGet: Which = ({ body }) =>
      (body.prevLogIndex === 2 && isEntry(body)) || body.index === 3
    await old.cohort.raft.retry()
    await cluster.exchange()
    const value = await got
    await event(old, `get x: ${value}`)
    await check('linearizable', 'pass')
    return ending(
      `The client at ${old.name} asks again. ${next.name} commits the get, and answers ${value}.`,
      {
        afresh: true,
        only: (message) =>
          message.type.startsWith('Client') ? message.to !== third.id : isCopyOfGet(message),
      },
    )
  }

const isEntry = ({ entries }: Record<string, unknown>): boolean =>
  !Array.isArray(entries) || entries.length > 0

export const staleRead: Lesson<Commands> = {
  id: 'stale-read',
  title: 'The leader who has not heard',
  kind: 'experiment',
  tabs: 3,
  problem:
    'Three servers each keep a log: a list of clients’ commands. A put writes a value, as in x=1. A majority elects a leader for a numbered term. The leader adds each command, which is committed once a majority holds it. A get only reads a value, so it seems that the leader could answer it alone.',
  question: {
    text: 'The leader is cut off. The other two elect a new one, which commits x=2. What does the old leader do with a get, if it may answer alone?',
    answers: {
      'It refuses, since it knows that it no longer leads':
        'Nobody can tell it so. Silence from the others might only be a slow network.',
      'It answers 2, since that is committed':
        'Committed means that a majority holds it. The old leader is not in that majority.',
      'It answers with the old value': null,
    },
  },
  acts: [
    {
      id: 'anomaly',
      title: 'A leader answers alone',
      why: 'A history is linearizable if each operation seems to happen at one instant between its call and its return. This get began after the put had returned, so it had to see the put. Two servers can both think that they lead, in different terms.',
      play: readAtOldLeader(false),
    },
    {
      id: 'cure',
      title: 'A get goes through the log',
      why: 'To commit the get, the leader needs a majority. If it has been replaced, some server in that majority knows so, and refuses. The price is a round trip for each get, and no answer at all on the smaller side of a split.',
      play: readAtOldLeader(true),
    },
  ],
}
