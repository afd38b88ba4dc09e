// Real events for a lesson, which appear on its diagram as a, b, c… with their stamps.

import type { Actor, Stage } from '../../teaching/lessons/lesson'
import type { LogicalCommands } from './commands'
import type { LogicalEvent } from './notes'

export type Commands = { logical: LogicalCommands }
type Tab = Actor<Commands>

export type Named = LogicalEvent & { name: string; dot: string }

interface NamedEvents {
  local(tab: Tab): Promise<Named>
  /** The script must be holding messages, so that this one waits for `receive`. */
  send(from: Tab, to: Tab): Promise<Named>
  receive(send: Named): Promise<Named>
}

export function namedEvents(
  stage: Stage<Commands>,
  stampOf: (event: LogicalEvent) => string,
): NamedEvents {
  const names = [...'abcdefghijklmnopqrstuvwxyz']
  function show(event: LogicalEvent | undefined, dot: string | undefined): Named {
    if (!event || !dot) throw new Error('An event of the lesson has gone missing.')
    const name = names.shift() ?? ''
    stage.write(dot, stampOf(event), name)
    return { ...event, name, dot }
  }
  return {
    local: async (tab) => show(await tab.cohort.logical.event(), await stage.event(tab, '')),
    async send(from, to) {
      const event = await from.cohort.logical.send(to.id)
      const messages = await stage.sent((sent) => sent.from === from.id && sent.to === to.id)
      return show(event, messages.at(-1)?.sendDot)
    },
    async receive({ dot, node, index, to }) {
      const [message] = await stage.deliver(({ sendDot }) => sendDot === dot)
      const events = await stage.actor(to).cohort.logical.events()
      const event = events.find(({ from }) => from?.node === node && from.index === index)
      return show(event, message?.receiveDot)
    },
  }
}
