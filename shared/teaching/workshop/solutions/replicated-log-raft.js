// Raft, with the stated messages. Entry i is log[i - 1].
export default function (node) {
  let { currentTerm = 0, votedFor = null, log = [] } = node.stored
  let role = 'follower'
  let leader = null
  let commitIndex = 0
  let votes, nextIndex, matchIndex, cancelTimer

  const termAt = (index) => log[index - 1]?.term ?? 0
  const isMajority = (count) => count > node.members.length / 2

  function setTimer(ms, action) {
    cancelTimer?.()
    cancelTimer = node.after(ms, action)
  }
  const awaitLeader = () => setTimer(1500 * (1 + node.random()), stand)

  function vote(term, candidate) {
    currentTerm = term
    votedFor = candidate
    node.store({ currentTerm, votedFor })
  }

  function commit(index) {
    for (const { command } of log.slice(commitIndex, index)) node.apply(command, ++commitIndex)
  }

  function stand() {
    vote(currentTerm + 1, node.id)
    role = 'candidate'
    leader = null
    votes = new Set([node.id])
    awaitLeader()
    const last = { lastLogIndex: log.length, lastLogTerm: termAt(log.length) }
    node.broadcast({ type: 'RequestVote', term: currentTerm, ...last })
  }

  function heartbeat() {
    setTimer(500, heartbeat)
    node.others.forEach(sendEntries)
  }

  function sendEntries(to) {
    const prevLogIndex = nextIndex[to] - 1
    node.send(to, {
      type: 'AppendEntries',
      term: currentTerm,
      prevLogIndex,
      prevLogTerm: termAt(prevLogIndex),
      entries: log.slice(prevLogIndex),
      leaderCommit: commitIndex,
    })
  }

  function append(command) {
    if (role !== 'leader' || log.some((entry) => entry.command === command)) return
    log.push({ term: currentTerm, command })
    node.store({ log })
    heartbeat()
  }

  const handlers = {
    Forward: (from, { command }) => append(command),

    RequestVote(from, { term, lastLogIndex, lastLogTerm }) {
      const upToDate = (lastLogTerm - termAt(log.length) || lastLogIndex - log.length) >= 0
      const voteGranted = term === currentTerm && (votedFor ?? from) === from && upToDate
      if (voteGranted) {
        vote(term, from)
        awaitLeader()
      }
      node.send(from, { type: 'RequestVoteReply', term: currentTerm, voteGranted })
    },

    RequestVoteReply(from, { term, voteGranted }) {
      if (role !== 'candidate' || term !== currentTerm || !voteGranted) return
      if (!isMajority(votes.add(from).size)) return
      role = 'leader'
      nextIndex = Object.fromEntries(node.others.map((id) => [id, log.length + 1]))
      matchIndex = Object.fromEntries(node.others.map((id) => [id, 0]))
      heartbeat()
    },

    AppendEntries(from, { term, prevLogIndex, prevLogTerm, entries, leaderCommit }) {
      const reply = (success, index) =>
        node.send(from, { type: 'AppendEntriesReply', term: currentTerm, success, index })
      if (term < currentTerm) return reply(false, log.length)
      role = 'follower'
      leader = from
      awaitLeader()
      if (termAt(prevLogIndex) !== prevLogTerm)
        return reply(false, Math.min(prevLogIndex - 1, log.length))
      if (entries.some((entry, i) => termAt(prevLogIndex + 1 + i) !== entry.term)) {
        log = [...log.slice(0, prevLogIndex), ...entries]
        node.store({ log })
      }
      commit(Math.min(leaderCommit, prevLogIndex + entries.length))
      reply(true, prevLogIndex + entries.length)
    },

    AppendEntriesReply(from, { term, success, index }) {
      if (role !== 'leader' || term !== currentTerm) return
      if (success) {
        matchIndex[from] = Math.max(matchIndex[from], index)
        nextIndex[from] = matchIndex[from] + 1
        const copies = 1 + node.others.filter((id) => matchIndex[id] >= index).length
        if (isMajority(copies) && termAt(index) === currentTerm) commit(index)
      } else if (index + 1 < nextIndex[from]) {
        nextIndex[from] = index + 1
        sendEntries(from)
      }
    },
  }

  awaitLeader()
  return {
    submit(command) {
      if (role === 'leader') append(command)
      else if (leader) node.send(leader, { type: 'Forward', command })
    },
    onMessage(from, message) {
      if (message.term > currentTerm) {
        vote(message.term, null)
        if (role === 'leader') awaitLeader()
        role = 'follower'
        leader = null
      }
      handlers[message.type](from, message)
    },
  }
}
