import * as v from 'valibot'
import { Count, Label, messageType } from '../../protocol/basics'
import { defineExercise } from '../../teaching/workshop/exercises/exercise'
import {
  goesOn,
  inOrder,
  nothingLost,
  oneIndex,
  onlySubmitted,
  sameCommand,
} from './exercise-rules'
import { FIRST_BOOT, raftServer, type Persistent } from './textbook/raft'

/** Long enough that a leader's heartbeats stay within what a class run lets a tab send. */
const ELECTION_TIMEOUT_MS = 1_500

/** Null in an entry that a new leader appends only to commit those before it. */
type Command = string | null

export const replicatedLog = defineExercise({
  id: 'replicated-log',
  title: 'Replicated log',
  lab: 'raft',
  task: [
    'Cohort calls `submit(command)` at any node. The nodes must agree on one log. Each calls `node.apply(command, index)` for its commands in order, once nothing can change them. An index with no command may be skipped.',
    'Messages may be lost, repeated or reordered, and timers may be late. A node may crash and start again. It then has only what it passed to `node.store`, in `node.stored`, and applies the log from the beginning.',
    'A node may drop a command, as when it is not the leader. But once the faults stop and a majority is up, Cohort keeps submitting at every live node. A new command must then get through, and they must all catch up.',
  ],
  starter: `export default function (node) {
  // What if this node crashes, and never comes back?
  const leader = node.members[0]
  const { log = [] } = node.stored
  log.forEach((command, at) => node.apply(command, at + 1))

  function append(command) {
    log.push(command)
    node.store({ log })
    node.apply(command, log.length)
  }

  return {
    submit(command) {
      if (node.id !== leader) return
      append(command)
      node.broadcast({ type: 'entry', command })
    },

    onMessage(from, message) {
      // What if this message is late or comes twice, or the one before it was lost?
      append(message.command)
    },
  }
}
`,
  calls: { submit: { label: 'Submit a command', args: ['text'] } },
  outputs: { apply: 'text and index' },
  unreliable: true,
  liveRules: [sameCommand, oneIndex],
  safety: [inOrder, onlySubmitted],
  progress: [nothingLost, goesOn],
  cost: {
    operation: 'From the start until all have applied the first commands',
    plan: [],
    formula: 'about 2(n − 1) for the election, for each command and for each heartbeat',
  },
  statedMessages: [
    "`{ type: 'RequestVote', term, lastLogIndex, lastLogTerm }` is answered by `{ type: 'RequestVoteReply', term, voteGranted }`.",
    "`{ type: 'AppendEntries', term, prevLogIndex, prevLogTerm, entries, leaderCommit }` has entries `{ term, command }`. The first index is 1, and a command may be `null`.",
    "`{ type: 'AppendEntriesReply', term, success, index }` says up to which index the logs match, or after a refusal, still might.",
    "`{ type: 'Forward', command }` passes a command on to the leader. You may ignore it.",
    'The textbook sends a heartbeat every 500 ms, and stands after 1,500 to 3,000 ms without one. Much faster code is stopped in a class run.',
  ],
  messages: v.variant('type', [
    messageType('RequestVote', { term: Count, lastLogIndex: Count, lastLogTerm: Count }),
    messageType('RequestVoteReply', { term: Count, voteGranted: v.boolean() }),
    messageType('AppendEntries', {
      term: Count,
      prevLogIndex: Count,
      prevLogTerm: Count,
      entries: v.array(v.object({ term: Count, command: v.nullable(Label) })),
      leaderCommit: Count,
    }),
    messageType('AppendEntriesReply', { term: Count, success: v.boolean(), index: Count }),
    messageType('Forward', { command: Label }),
  ]),
  textbookName: 'the textbook’s Raft',
  textbook(node) {
    const stored: Persistent<Command> = { ...FIRST_BOOT, ...node.stored }
    const server = raftServer<Command>({
      ...node,
      stored,
      store(changes) {
        Object.assign(stored, changes)
        node.store(changes)
      },
      apply: (command, index) => command !== null && node.output('apply', command, index),
      electionTimeoutMs: () => ELECTION_TIMEOUT_MS,
    })
    // A forwarded command may come twice.
    const append = (command: string): boolean =>
      stored.log.some((entry) => entry.command === command) || server.submit(command)
    return {
      calls: {
        submit(command) {
          if (append(command)) return
          const { leaderId } = server.state
          if (leaderId) node.send(leaderId, { type: 'Forward', command })
          else node.log(`No leader is known, so ${command} is dropped.`)
        },
      },
      onMessage(from, received) {
        if (received.type === 'Forward') append(received.command)
        else server.onMessage(from, received)
      },
    }
  },
})
