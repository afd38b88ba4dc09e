import type { PeerId } from '../../protocol/basics'
import type { Member } from '../member'
import { RoomPace, slowdownOf, type Pace } from '../pacing'
import type { HeldInRoom } from '../room/stepper'

type Which = { to: PeerId; id: number }

/** Slow motion and stepping. Only the host can change the pace, deliver or drop. */
export interface PaceCommands {
  get(): Pace
  /** How many times as long the algorithms' timers take in slow motion. Otherwise 1. */
  slowdown(): number
  set(mode: Pace['mode'], slowMs?: number): Promise<void>
  /** The oldest first. A `blocked` one waits behind another on its channel. */
  held(): HeldInRoom[]
  /** Without an argument, the oldest. */
  deliver(which?: Which): void
  drop(which?: Which): void
}

export function paceCommands(member: Member): PaceCommands {
  const { host, stepper } = member.room
  const decide = (which: Which | undefined, drop: boolean): void => {
    host.require('deliver or drop a held message')
    const { messages } = stepper
    const message = which
      ? messages.find(({ to, id }) => to === which.to && id === which.id)
      : messages[0]
    if (!message) throw new Error(which ? 'That message is not held.' : 'No message is held.')
    const head = messages.find(({ from, to }) => from === message.from && to === message.to)
    if (!drop && head !== message) {
      throw new Error('An earlier message waits on that channel, and channels are FIFO.')
    }
    stepper.decide(message, drop ? 'drop' : 'deliver')
  }
  return {
    get: () => member.option(RoomPace),
    slowdown: () => slowdownOf(member.option(RoomPace)),
    set: async (mode, slowMs = member.option(RoomPace).slowMs) =>
      host.setOption(RoomPace, { mode, slowMs }),
    held: () =>
      stepper.messages.map((message) => ({
        ...message,
        preview: member.room.hidden.json(message.preview),
      })),
    deliver: (which) => decide(which, false),
    drop: (which) => decide(which, true),
  }
}
