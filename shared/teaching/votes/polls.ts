// Peer instruction: vote alone, discuss, vote again, and only then see the tallies.

import type { Member } from '../../runtime/member'
import { lastTally, PastPolls, ShownPoll, type Poll, type PollResult } from './poll'

const POLLS_KEPT = 100

export class Polls {
  /** The host's changes run one at a time, since each waits for every tab to hear of it. */
  private queue: Promise<unknown> = Promise.resolve()

  constructor(private readonly member: Member) {
    const { settings, answers } = member.room
    settings.changed.on(() => answers.endBallotsBefore(this.firstOpenBallot()))
  }

  get shown(): Poll | null {
    return this.member.classState(ShownPoll)
  }

  /** In a group, the vote may be the whole class's, which only the teacher moves on. */
  get isTeachers(): boolean {
    return this.member.room.settings.isImposed(ShownPoll)
  }

  /** At the host: the votes so far for each answer. */
  get counts(): number[] {
    const { ballot = 0, answers = [] } = this.shown ?? {}
    const votes = this.member.room.answers.all('vote', ballot)
    return answers.map((_, answer) => votes.filter((vote) => vote === answer).length)
  }

  nextBallot(): number {
    return this.member.room.settings.current.revision + 1
  }

  /** A vote that is still open is closed first, so that its answers are kept. */
  open(question: Omit<PollResult, 'tallies'>): Promise<void> {
    return this.inTurn('ask the class a question', async () => {
      await this.closeIfUsed()
      await this.show({ ...question, tallies: [], ballot: this.nextBallot(), phase: 'voting' })
    })
  }

  vote(answer: number): void {
    const { shown, member } = this
    if (shown?.phase !== 'voting') throw new Error('No vote is open.')
    if (!Number.isInteger(answer) || shown.answers[answer] === undefined) {
      throw new Error(`An answer is a whole number from 0 to ${shown.answers.length - 1}.`)
    }
    member.commanded++
    member.room.answers.give({ kind: 'vote', to: shown.ballot, value: answer })
    member.changed.emit()
  }

  discuss(): Promise<void> {
    return this.inTurn('call for discussion', async () => {
      if (this.requireOpen().tallies.length > 0) throw new Error('The class has discussed already.')
      await this.show({ ...(await this.count()), phase: 'discussing' })
    })
  }

  voteAgain(): Promise<void> {
    return this.inTurn('open the second vote', async () => {
      const poll = this.requireOpen()
      if (poll.phase !== 'discussing') throw new Error('A second vote follows a discussion.')
      await this.show({ ...poll, ballot: this.nextBallot(), phase: 'voting' })
    })
  }

  close(): Promise<number[]> {
    return this.inTurn('close the vote', () => this.finish())
  }

  dismiss(): Promise<void> {
    return this.inTurn('put the question away', async () => {
      await this.closeIfUsed()
      await this.show(null)
    })
  }

  /** Shows the latest tally again, after it was put away. */
  bringBack(): Promise<void> {
    return this.inTurn('bring a tally back', async () => {
      const last = lastTally(this.member)
      if (last) await this.show({ ...last, ballot: this.nextBallot(), phase: 'closed' })
    })
  }

  /** What the clicker's Next does. */
  async advance(): Promise<void> {
    const phase = this.shown?.phase
    if (phase === 'discussing') await this.voteAgain()
    else if (phase === 'closed') await this.dismiss()
    else await this.close()
  }

  private async closeIfUsed(): Promise<void> {
    const { shown } = this
    if (!shown || shown.phase === 'closed') return
    if (shown.tallies.length > 0 || this.counts.some(Boolean)) await this.finish()
  }

  private async finish(): Promise<number[]> {
    const poll: Poll = { ...(await this.count()), phase: 'closed' }
    const { question, answers, tallies, lab, lesson } = poll
    const past = [...this.member.classState(PastPolls), { question, answers, tallies, lab, lesson }]
    await this.member.room.host.change('close the vote', {
      classState: { [ShownPoll.name]: poll, [PastPolls.name]: past.slice(-POLLS_KEPT) },
    })
    return tallies.at(-1) ?? []
  }

  private async count(): Promise<Poll> {
    const poll = this.requireOpen()
    if (poll.phase === 'discussing') return poll
    // A tab confirms this on the link that carried its vote, so no vote is still on its way.
    await this.show({ ...poll, phase: 'counting' })
    return { ...poll, tallies: [...poll.tallies, this.counts] }
  }

  private requireOpen(): Poll {
    const { shown } = this
    if (!shown || shown.phase === 'closed') throw new Error('No vote is open.')
    return shown
  }

  /** With no question on show, every ballot from before the last one was put away has ended. */
  private firstOpenBallot(): number {
    const { shown } = this
    if (shown?.phase === 'voting' || shown?.phase === 'counting') return shown.ballot
    return 1 + (shown?.ballot ?? this.member.room.settings.current.stamps[ShownPoll.name] ?? 0)
  }

  private show(poll: Poll | null): Promise<void> {
    return this.member.room.host.setClassState(ShownPoll, poll)
  }

  private async inTurn<T>(action: string, change: () => Promise<T>): Promise<T> {
    this.member.room.host.require(action)
    const done = this.queue.then(change)
    this.queue = done.catch(() => undefined)
    return done
  }
}
