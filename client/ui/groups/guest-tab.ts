// The projector's guest is in no view and runs no lab, so it draws the group as its host sees it.

import type { Cohort } from '../../../shared/cohort'
import type { PeerId } from '../../../shared/protocol/basics'
import type { View } from '../../../shared/runtime/algorithm'
import { invoke, remote } from '../../../shared/runtime/commands/remote'
import { LABS } from '../../labs'
import type { Visit } from '../../visit-group'
import { PageTab } from '../page-tab.svelte'

/** What only the host knows, in whichever lab. */
const HOST_READS = ['room.view', 'byHand.deciding']

export class GuestTab extends PageTab {
  /** By command: the host's latest answer. */
  private readonly answers: Map<string, unknown>
  private asking = false

  constructor({ member, cohort }: Visit, teacher: PageTab) {
    const { feed, monitor } = member.room
    const answers = new Map<string, unknown>()
    const borrowed = remote((path, args) => {
      const command = path.join('.')
      if (answers.has(command)) return answers.get(command)
      // Only the teacher's own tab hears from every group.
      return invoke(command === 'byHand.commonestMistakes' ? teacher.cohort : cohort, path, args)
    })
    const world = { ...teacher.world, trace: feed, traffic: monitor.traffic }
    super(member, borrowed as unknown as Cohort, world, teacher.screen)
    this.answers = answers
  }

  /** Asks the host for what it alone knows, and for whatever that lab's picture reads. */
  async refresh(lab: string | undefined): Promise<void> {
    if (this.asking) return
    this.asking = true
    const { room, roster } = this.member
    const commands = [...HOST_READS, ...(LABS.find(({ id }) => id === lab)?.pictureReads ?? [])]
    // If the host has just gone, the last answers stay until the next host is asked.
    await Promise.allSettled(
      commands.map(async (command) =>
        this.answers.set(command, await room.calls.call(roster.host, command.split('.'), [])),
      ),
    )
    this.asking = false
    this.redraw()
  }

  override get id(): PeerId {
    return this.host
  }

  override get isHost(): boolean {
    return false
  }

  override get canAct(): boolean {
    return false
  }

  override get view(): View {
    const { number, members, majority } = this.live(this.cohort.room.view)
    return { ...super.view, number, members, primary: majority }
  }

  override hasMajority(): boolean {
    return this.view.primary
  }
}
