import { LIMITS } from '../shared/protocol/limits'
import type { Member } from '../shared/runtime/member'
import type { Transport } from '../shared/runtime/net/transport'
import type { ServerLink } from './transport/server-link'

/**
 * Lets a returning tab tell the server that its class is still going on. A tab that has slept
 * since it last reached the server cannot know that, and says nothing.
 */
export function vouchForClass({ roster }: Member, server: ServerLink, transport: Transport): void {
  let slept = false

  function onReached(): void {
    roster.noticeSleep()
    slept = false
  }

  roster.woke.on(() => {
    slept = true
    server.probe()
  })
  server.welcomed.on(onReached)
  server.reached.on(onReached)
  server.inTouch = () => {
    roster.noticeSleep()
    const reached = roster.others().filter((id) => transport.path(id) === 'direct')
    return slept ? undefined : Math.min(reached.length + 1, LIMITS.tabsPerRoom)
  }
}
