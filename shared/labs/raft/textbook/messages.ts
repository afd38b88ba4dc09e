// Raft's log and its two calls, in the names of the paper's Figure 2. `C` is a client's command.
// The sender of a message is known, so `candidateId` and `leaderId` need not travel.

export interface Entry<C> {
  /** The term in which a leader received the command. */
  term: number
  command: C
}

/** The first entry has index 1, so entry i is `log[i - 1]`. */
export type Log<C = unknown> = readonly Entry<C>[]

export interface RequestVote {
  type: 'RequestVote'
  term: number
  lastLogIndex: number
  lastLogTerm: number
}

export interface RequestVoteReply {
  type: 'RequestVoteReply'
  term: number
  voteGranted: boolean
}

/** With no entries, it is a heartbeat. */
export interface AppendEntries<C> {
  type: 'AppendEntries'
  term: number
  prevLogIndex: number
  prevLogTerm: number
  leaderCommit: number
  entries: Entry<C>[]
}

export interface AppendEntriesReply {
  type: 'AppendEntriesReply'
  term: number
  success: boolean
  /**
   * Replies may come in any order, so each says what it is about: the index up to which the two
   * logs match, or after a refusal, the highest up to which they still might.
   */
  index: number
}

export type Message<C> = RequestVote | RequestVoteReply | AppendEntries<C> | AppendEntriesReply
