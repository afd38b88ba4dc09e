// The lab's six safeguards, and the switch for its timers.

import { defineSwitch } from '../../runtime/switch'

export const OPTIONS = {
  /** Off: a leader commits an earlier term's entry by counting its copies. */
  ownTermOnly: defineSwitch('raft.own-term-only', true),
  /** Off: a server votes without comparing logs. */
  compareLogs: defineSwitch('raft.compare-logs', true),
  /** Off: a server forgets its vote in a crash. */
  storeVote: defineSwitch('raft.store-vote', true),
  /** Off: every AppendEntries cuts the log after its own entries. */
  cutAtConflict: defineSwitch('raft.cut-at-conflict', true),
  /** Off: a leader answers a get by itself. */
  readThroughLog: defineSwitch('raft.read-through-log', true),
  /** Off: each try of a client's counts as a new command. */
  serialNumbers: defineSwitch('raft.serial-numbers', true),
  /** Off: no timer runs out until somebody forces it to. */
  timersRun: defineSwitch('raft.timers-run', true),
}
