// Multi-Paxos. Any node may propose: it wins one ballot for all slots, learns what may have been
// chosen from the acceptors, and fills the holes with null. No logs are compared, or ever cut.
export default function (node) {
  let { promised = 0, accepted = {} } = node.stored
  const chosen = {}
  const applied = new Set()
  let next = 1
  /** The commands that were submitted here, and are not applied yet. */
  let wanted = []
  /** This node's ballot, with the promises for it, and then with its proposals by slot. */
  let mine = null

  const isMajority = (ids) => ids.size > node.members.length / 2
  const toAll = (message) => node.send(node.members, message)

  function prepare() {
    const { length } = node.members
    const ballot = (Math.floor(promised / length) + 1) * length + node.members.indexOf(node.id)
    // Its own promise is stored first, so that it never uses a ballot again after a crash.
    node.store({ promised: (promised = ballot) })
    mine = { ballot, first: next, promisers: new Set([node.id]), found: { ...accepted } }
    node.broadcast({ type: 'prepare', ballot })
  }

  function propose(slot, value) {
    mine.proposals[slot] = { value, acceptors: new Set() }
    toAll({ type: 'accept', ballot: mine.ballot, slot, value })
  }

  function proposeWanted() {
    const proposed = Object.values(mine.proposals).map(({ value }) => value)
    for (const command of wanted) if (!proposed.includes(command)) propose(++mine.last, command)
  }

  function learn(values) {
    Object.assign(chosen, values)
    for (; next in chosen; next++) {
      const command = chosen[next]
      if (command !== null && !applied.has(command)) node.apply(command, next)
      applied.add(command)
    }
    wanted = wanted.filter((command) => !applied.has(command))
  }

  function tick() {
    node.after(400 + 400 * node.random(), tick)
    if (wanted.length > 0) prepare()
    else node.broadcast({ type: 'behind?', next })
  }

  const handlers = {
    prepare: (from, { ballot }) => node.send(from, { type: 'promise', ballot, accepted }),

    promise(from, { ballot, accepted: theirs }) {
      if (ballot !== mine?.ballot || mine.proposals) return
      for (const [slot, one] of Object.entries(theirs))
        if (one.ballot > (mine.found[slot]?.ballot ?? 0)) mine.found[slot] = one
      if (!isMajority(mine.promisers.add(from))) return
      mine.proposals = {}
      mine.last = Math.max(mine.first - 1, ...Object.keys(mine.found))
      for (let slot = mine.first; slot <= mine.last; slot++)
        propose(slot, mine.found[slot]?.value ?? null)
      proposeWanted()
    },

    accept(from, { ballot, slot, value }) {
      accepted[slot] = { ballot, value }
      node.store({ accepted })
      node.send(from, { type: 'accepted', ballot, slot })
    },

    accepted(from, { ballot, slot }) {
      if (ballot !== mine?.ballot || slot in chosen) return
      const { value, acceptors } = mine.proposals[slot]
      if (!isMajority(acceptors.add(from))) return
      learn({ [slot]: value })
      node.broadcast({ type: 'chosen', values: { [slot]: value } })
    },

    refuse() {},
    chosen: (from, { values }) => learn(values),
    'behind?'(from, message) {
      if (message.next < next) node.send(from, { type: 'chosen', values: chosen })
    },
  }

  node.after(400 * node.random(), tick)
  return {
    submit(command) {
      wanted.push(command)
      if (mine?.proposals) proposeWanted()
    },
    onMessage(from, message) {
      const { type, ballot } = message
      if (ballot > promised) {
        node.store({ promised: (promised = ballot) })
        mine = null
      }
      if (ballot < promised && (type === 'prepare' || type === 'accept'))
        node.send(from, { type: 'refuse', ballot: promised })
      else handlers[type](from, message)
    },
  }
}
