// The bully election, in which every node keeps asking whether the winner is still there.
export default function (node) {
  const above = node.members.filter((id) => id > node.id)
  let running = false,
    answered = false,
    stop = () => {}
  let alive = true,
    unwatch = () => {}
  const watch = (id) => {
    unwatch()
    if (id === node.id) return
    alive = false
    node.send(id, { type: 'ping' })
    unwatch = node.after(1000, () => (alive ? watch(id) : running || elect()))
  }
  const name = (id) => {
    stop()
    running = false
    node.elected(id)
    watch(id)
  }
  function elect() {
    running = true
    answered = false
    node.send(above, { type: 'election' })
    stop()
    stop = node.after(500, () => {
      if (answered) return void (stop = node.after(3000, elect))
      node.broadcast({ type: 'coordinator' })
      name(node.id)
    })
  }
  return {
    start() {
      if (!running) elect()
    },
    onMessage(from, { type }) {
      if (type === 'ping') node.send(from, { type: 'pong' })
      if (type === 'pong') alive = true
      if (type === 'ok') answered = true
      if (type === 'coordinator') name(from)
      if (type === 'election') {
        node.send(from, { type: 'ok' })
        if (!running) elect()
      }
    },
  }
}
