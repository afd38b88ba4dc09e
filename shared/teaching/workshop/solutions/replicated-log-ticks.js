// Raft again, written quite differently: other names, a clock that ticks, one record to a message,
// an empty record from each new chief, nothing sent until the next beat, and no forwarding.
export default function (node) {
  const disk = node.stored.disk ?? { epoch: 0, backed: '', records: [{ epoch: 0 }] }
  const { records } = disk
  const quorum = Math.floor(node.members.length / 2) + 1
  let backers = null
  /** At the chief only: what each other node gets next, and how far it is known to agree. */
  let peers = null
  let done = 0
  let deadline

  const save = () => node.store({ disk })
  const post = (to, type, body) => node.send(to, { type, epoch: disk.epoch, ...body })
  const putOff = () => (deadline = node.now() + 150 + node.random() * 150)
  const top = () => records.length - 1

  function finish(upTo) {
    while (done < Math.min(upTo, top())) if (records[++done].op) node.apply(records[done].op, done)
  }

  function push(id) {
    const at = Math.min(peers[id].next - 1, top())
    post(id, 'push', { at, atEpoch: records[at].epoch, record: records[at + 1] ?? null, done })
  }

  function onPush(from, { at, atEpoch, record, done: theirs }) {
    backers = null
    putOff()
    if (records[at]?.epoch !== atEpoch) return post(from, 'miss', { at })
    if (record && records[at + 1]?.epoch !== record.epoch) records.length = at + 1
    if (record && top() === at) records.push(record)
    const upTo = record ? at + 1 : at
    finish(Math.min(theirs, upTo))
    post(from, 'have', { upTo })
  }

  function onHave(from, { upTo }) {
    if (upTo <= peers[from].agreed) return
    peers[from] = { agreed: upTo, next: upTo + 1 }
    const all = [top(), ...Object.values(peers).map(({ agreed }) => agreed)]
    const held = all.sort((a, b) => b - a)[quorum - 1]
    if (records[held].epoch === disk.epoch) finish(held)
    if (upTo < top()) push(from)
  }

  function onCanvass(from, { size, newest }) {
    const ours = records[top()].epoch
    if (newest < ours || (newest === ours && size < top())) return
    if (disk.backed && disk.backed !== from) return
    disk.backed = from
    putOff()
    post(from, 'aye')
  }

  function onAye(from) {
    if (backers.add(from).size < quorum) return
    backers = null
    records.push({ epoch: disk.epoch })
    peers = Object.fromEntries(node.others.map((id) => [id, { agreed: 0, next: top() }]))
    node.others.forEach(push)
  }

  putOff()
  setInterval(() => {
    if (peers) return node.others.forEach(push)
    if (node.now() < deadline) return
    Object.assign(disk, { epoch: disk.epoch + 1, backed: node.id })
    save()
    backers = new Set([node.id])
    putOff()
    post(node.others, 'canvass', { size: top(), newest: records[top()].epoch })
  }, 50)

  return {
    submit(op) {
      if (peers) records.push({ epoch: disk.epoch, op })
      save()
    },
    onMessage(from, message) {
      const { type, epoch } = message
      if (epoch < disk.epoch) return post(from, 'stale')
      if (epoch > disk.epoch) {
        Object.assign(disk, { epoch, backed: '' })
        if (peers) putOff()
        backers = peers = null
      }
      if (type === 'canvass') onCanvass(from, message)
      else if (type === 'push') onPush(from, message)
      else if (type === 'aye' && backers) onAye(from)
      else if (type === 'have' && peers) onHave(from, message)
      else if (type === 'miss' && message.at === peers?.[from].next - 1) {
        peers[from].next--
        push(from)
      }
      save()
    },
  }
}
