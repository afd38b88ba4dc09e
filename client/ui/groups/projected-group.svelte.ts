import type { Session } from '../../session'
import type { Visit } from '../../visit-group'
import type { Projected } from '../world'

export class ProjectedGroup implements Projected {
  group = $state<string>()
  declined = false
  guest = $state.raw<Visit>()
  /** The latest request, so that one which ends late gives way. */
  private wanted?: Promise<Visit>

  constructor(private readonly session: Session) {}

  async show(group: string): Promise<void> {
    this.close()
    const wanted = (this.wanted = this.session.visit(group))
    this.group = group
    const guest = await wanted.catch((error: unknown) => {
      if (this.wanted === wanted) this.close()
      throw error
    })
    if (this.wanted !== wanted) return guest.member.leave()
    this.guest = guest
    guest.member.changed.on(() => guest.member.ended && this.guest === guest && this.close())
  }

  close(): void {
    const { guest } = this
    this.group = this.guest = this.wanted = undefined
    guest?.member.leave()
  }
}
