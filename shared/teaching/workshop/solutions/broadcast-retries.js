// Each copy is sent again until it is acknowledged, which a crashed node never does.
export default function (node) {
  const seen = new Set(),
    waiting = new Map()
  let next = 0
  const rpc = (to, body) =>
    new Promise((resolve, reject) => {
      const id = next++
      waiting.set(id, resolve)
      node.after(1000, () => reject(new Error('timed out')))
      node.send(to, { ...body, id })
    })
  const retry = (to, body) => rpc(to, body).catch(() => retry(to, body))
  function spread(text, source) {
    if (seen.has(text)) return
    seen.add(text)
    node.deliver(text)
    for (const to of node.others) if (to !== source) retry(to, { type: 'data', text })
  }
  return {
    broadcast: (text) => spread(text),
    onMessage(from, m) {
      if (m.type === 'ok') return waiting.get(m.id)?.()
      spread(m.text, from)
      node.send(from, { type: 'ok', id: m.id })
    },
  }
}
