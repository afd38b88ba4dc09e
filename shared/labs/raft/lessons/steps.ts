// What the scripts share. They stop the timers and hold every message, so that nothing happens by
// itself. A server that is "cut off" is one whose messages they drop.

import { linesOf } from '../../../teaching/lessons/code'
import type { Actor, Picture, Sent, Stage, Which } from '../../../teaching/lessons/lesson'
import type { Grid } from '../../../teaching/problems/picture'
import { termsOf } from '../by-hand'
import type { RaftCommands } from '../commands'
import type { Report } from '../report'

export type Commands = { raft: RaftCommands }
export type Server = Actor<Commands>

export const raftLines = linesOf('raft/textbook/raft')
export const ruleLines = linesOf('raft/textbook/rules')
export const storeLines = linesOf('raft/textbook/store')

const BETWEEN_SERVERS = ['RequestVote', 'RequestVoteReply', 'AppendEntries', 'AppendEntriesReply']

export const ofType =
  (...types: string[]): Which =>
  ({ type }) =>
    types.includes(type)

export const between =
  (senders: Server[], receivers = senders): Which =>
  ({ from, to }) =>
    senders.some(({ id }) => id === from) && receivers.some(({ id }) => id === to)

function label({ type, body }: Sent): string {
  if (type === 'RequestVote') return `vote in term ${body.term}?`
  if (type === 'RequestVoteReply') return body.voteGranted ? 'yes' : 'no'
  if (type === 'AppendEntriesReply') return body.success ? 'OK' : 'refused'
  if (type === 'ClientRequest') return 'request'
  if (type === 'ClientReply') return 'answer'
  const isEmpty = Array.isArray(body.entries) && body.entries.length === 0
  return isEmpty ? 'heartbeat' : `entry ${Number(body.prevLogIndex) + 1}`
}

export class Cluster {
  /** Those that the table marks so. */
  cutOff: Server[] = []
  /** The text of each cell in the last beat, so that what has changed can be lit. */
  private readonly shown = new Map<string, string>()

  private constructor(
    private readonly stage: Stage<Commands>,
    readonly servers: Server[],
  ) {}

  static async of(stage: Stage<Commands>, servers: Server[]): Promise<Cluster> {
    const { raft } = stage.host.cohort
    stage.afterwards(() => raft.configure({ timersRun: true }))
    await raft.useByHand(servers.map(({ id }) => id))
    await stage.hold(...BETWEEN_SERVERS, 'ClientRequest', 'ClientReply')
    return new Cluster(stage, servers)
  }

  async stateOf({ name, cohort }: Server): Promise<Report> {
    const report = await cohort.raft.inspect()
    if (!report) throw new Error(`${name} is no longer a server.`)
    return report
  }

  states(): Promise<Report[]> {
    return Promise.all(this.servers.map((server) => this.stateOf(server)))
  }

  /** Delivers among these servers until they are quiet. Every other message is lost. */
  async exchange(part = this.servers): Promise<void> {
    const isWithin = between(part)
    do await this.stage.drop((message) => !isWithin(message))
    while ((await this.stage.deliver(isWithin)).length > 0)
  }

  /** Only these voters hear of it. What the winner then sends is left on its way. */
  async elect(candidate: Server, voters: Server[]): Promise<void> {
    const { deliver, drop } = this.stage
    await candidate.cohort.raft.timeOut()
    await drop((message) => !between([candidate], voters)(message))
    await deliver()
    await deliver()
  }

  /** The leader tells these servers what it has, and what is committed. */
  async heartbeat(leader: Server, part = this.servers): Promise<void> {
    await leader.cohort.raft.timeOut()
    await this.exchange(part)
  }

  /** A leader's own tab puts a value. It resolves once that is in the leader's log. */
  async append(leader: Server, key: string, value: string): Promise<void> {
    const { lastIndex } = await this.stateOf(leader)
    // The answer may never come, and the scripts read the logs instead.
    void leader.cohort.raft.put(key, value)
    await this.stage.until(
      'the leader to append an entry',
      async () => (await this.stateOf(leader)).lastIndex > lastIndex,
    )
  }

  /** This server is elected for term 1, and every server learns that x=1 is committed. */
  async commitFirstEntry(leader: Server): Promise<void> {
    await this.elect(leader, this.servers)
    await this.append(leader, 'x', '1')
    await this.exchange()
    await this.heartbeat(leader)
  }

  /** With a `logLength` the table has the logs, and without it the votes. */
  picture(logLength = 0): Picture<Commands> {
    return {
      label,
      draws: ({ type }) => type !== 'leader',
      pictures: async () => [await this.table(logLength)],
    }
  }

  private async table(logLength: number): Promise<Grid> {
    const indexes = Array.from({ length: logLength }, (_, i) => i + 1)
    const states = await this.states()
    const rows = states.map(({ place, role, term, votedFor, votes, entries, commitIndex }) => {
      const log = indexes.map((index) => {
        const entry = entries.find((one) => one.index === index)
        if (!entry) return ''
        const command = entry.text === undefined ? `get ${entry.key}` : `${entry.key}=${entry.text}`
        return `${command} t${entry.term}${index <= commitIndex ? ' ✓' : ''}`
      })
      const ballot = [this.servers[votedFor ?? -1]?.name ?? '', votes > 0 ? String(votes) : '']
      const isCutOff = this.cutOff.some((server) => server === this.servers[place])
      const texts = [
        isCutOff ? `${role}*` : role,
        String(term),
        ...(logLength > 0 ? log : [...ballot, termsOf(entries)]),
      ]
      const cells = texts.map((text, column) => this.cell(`${place} ${column}`, text))
      return [{ text: this.servers[place]?.name ?? '' }, ...cells]
    })
    const rest =
      logLength > 0 ? indexes.map((index) => `Entry ${index}`) : ['Voted for', 'Votes', 'Log']
    const caption =
      logLength > 0
        ? 't1 is term 1, ✓ known committed, * cut off'
        : 'Servers, each log as its entries’ terms'
    return { type: 'grid', caption, columns: ['Role', 'Term', ...rest], rows }
  }

  private cell(id: string, text: string): { id: string; text: string } {
    // To write nothing at a place is to light it.
    if ((this.shown.get(id) ?? text) !== text) this.stage.write(id, '')
    this.shown.set(id, text)
    return { id, text }
  }
}
