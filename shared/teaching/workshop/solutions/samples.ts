// Right and wrong solutions, for the tests and the benchmark. The page does not carry them.

/** Two right solutions to each exercise, as files in this folder. The first uses the stated messages. */
export const RIGHT: Record<string, [string, string]> = {
  broadcast: ['broadcast-relay.js', 'broadcast-batches.js'],
  causal: ['causal-vectors.js', 'causal-history.js'],
  'total-order': ['total-order-lamport.js', 'total-order-sequencer.js'],
  mutex: ['mutex-ricart-agrawala.js', 'mutex-token-ring.js'],
  election: ['election-bully.js', 'election-roll-call.js'],
  snapshot: ['snapshot-markers.js', 'snapshot-colours.js'],
  'replicated-log': ['replicated-log-raft.js', 'replicated-log-paxos.js'],
}

/** Right solutions that are costly to test, since their timers never rest. */
export const BUSY: Record<string, string[]> = {
  broadcast: ['broadcast-retries.js'],
  election: ['election-heartbeat.js'],
  'replicated-log': ['replicated-log-ticks.js'],
}

/** A mistake is one change to a right solution. `fails` is the test that must catch it. */
export interface Mistake {
  what: string
  file: string
  change: [right: string, wrong: string]
  fails: string
}

const inFile = (file: string, ...rows: [string, string, string, string][]): Mistake[] =>
  rows.map(([what, right, wrong, fails]) => ({ what, file, change: [right, wrong], fails }))

// prettier-ignore
export const MISTAKES: Record<string, Mistake[]> = {
  broadcast: inFile('broadcast-relay.js',
    ['relays without remembering', 'seen.add(text)', '', 'once'],
    ['delivers every copy', 'if (seen.has(text)) return', 'if (seen.has(text)) return node.deliver(text)', 'once'],
    ['only the first member relays', '=> spread(text)', '=> node.id === node.members[0] ? spread(text) : seen.has(text) || (seen.add(text), node.deliver(text))', 'all-or-none'],
    ['relays only what came from its first sender', '(from, { text }) => spread(text)', "(from, { text }) => text[0] === from[1].toUpperCase() ? spread(text) : seen.has(text) || (seen.add(text), node.deliver(text))", 'all-or-none'],
    ['the sender never delivers', 'broadcast: spread', "broadcast: (text) => (seen.add(text), node.broadcast({ type: 'data', text }))", 'all-deliver'],
  ),
  causal: inFile('causal-vectors.js',
    ['looks only at the sender’s entry', '(ts[k] ?? 0) <= V[k]', 'true', 'causal'],
    ['does not look at the queue again', 'while (held', 'if (held', 'all-deliver'],
    ['wants the other entries equal', '<= V[k]', '=== V[k]', 'all-deliver'],
    ['ticks on delivery too', 'V[next.from]++', 'V[next.from]++, V[node.id]++', 'all-deliver'],
  ),
  'total-order': inFile('total-order-lamport.js',
    ['does not break ties', " || (a.node < b.node ? -1 : 1)", '', 'same-order'],
    ['waits for only one other node', '>= node.others.length', '>= 1', 'same-order'],
    ['acknowledges only to the sender', "node.broadcast({ type: 'ack'", "node.send(from, { type: 'ack'", 'all-deliver'],
    ['does not move its clock on receipt', 'time = Math.max(time, lamport ?? update.lamport) + 1', '', 'same-order'],
  ),
  mutex: [
    ...inFile('mutex-ricart-agrawala.js',
      ['does not break ties', ' || (mine === stamp && node.id < from)', '', 'one-at-a-time'],
      ['both defer in a tie', 'mine < stamp ||', 'mine <= stamp ||', 'all-enter'],
      ['does not move its clock on receipt', 'clock = Math.max(clock, stamp)', '', 'one-at-a-time'],
      ['forgets the deferred replies', 'of deferred)', 'of [])', 'all-enter'],
      ['does not empty the deferred list', '      deferred = []\n', '', 'one-at-a-time'],
    ),
    ...inFile('mutex-token-ring.js',
      ['every node starts with a token', 'if (node.id === node.members[0]) pass()', 'pass()', 'one-at-a-time'],
      ['the token skips a node', '% node.members.length', '% 2', 'all-enter'],
    ),
  ],
  election: inFile('election-bully.js',
    ['waits for less than a round trip', 'wait(250', 'wait(150', 'highest'],
    ['never answers a challenge', "node.send(from, { type: 'ok' })", '', 'highest'],
    ['answers, but starts no election', 'if (!cancel) challenge()', '', 'all-agree'],
    ['trusts an OK for ever', 'wait(1000, challenge)', 'cancel()', 'all-agree'],
  ),
  snapshot: inFile('snapshot-markers.js',
    ['never closes a channel', 'open.delete(from)', '', 'counted-once'],
    ['closes all channels at the first marker', 'open.delete(from)', 'open.clear()', 'complete'],
    ['sends its markers later', "node.broadcast({ type: 'marker' })", "node.after(0, () => node.broadcast({ type: 'marker' }))", 'counted-once'],
    ['records at every marker', 'if (open) return', 'if (open) return node.record()', 'record-once'],
  ),
  'replicated-log': [
    ...inFile('replicated-log-raft.js',
      ['commits an earlier term’s entry by counting', ' && termAt(index) === currentTerm', '', 'same-command'],
      ['votes without comparing logs', ' && upToDate', '', 'same-command'],
      ['forgets its vote in a crash', 'node.store({ currentTerm, votedFor })', 'node.store({ currentTerm })', 'same-command'],
      ['cuts its log at every AppendEntries', 'entries.some((entry, i) => termAt(prevLogIndex + 1 + i) !== entry.term)', 'true', 'same-command'],
    ),
    ...inFile('replicated-log-ticks.js',
      ['ticks, and commits an earlier term’s entry by counting', 'if (records[held].epoch === disk.epoch) ', '', 'same-command'],
      ['ticks, and votes without comparing logs', 'newest < ours || (newest === ours && size < top())', 'false', 'same-command'],
      ['ticks, and forgets its vote in a crash', 'node.store({ disk })', "node.store({ disk: { ...disk, backed: '' } })", 'same-command'],
      ['ticks, and cuts its log at every message', 'if (record && records[at + 1]?.epoch !== record.epoch) ', '', 'in-order'],
    ),
  ],
}

export function withMistake(
  source: string,
  { change: [right, wrong] }: Pick<Mistake, 'change'>,
): string {
  if (!source.includes(right)) throw new Error(`The solution no longer has "${right}".`)
  return source.replace(right, wrong)
}
