import { happenedBefore } from '../../runtime/checks/check'
import { CRASH } from '../../protocol/workshop-notes'
import {
  breach,
  crashedIn,
  named,
  survivors,
  type Rule,
  type Run,
} from '../../teaching/workshop/calls'

export const oneWinner: Rule<Run> = {
  id: 'one-winner',
  title: 'No two live nodes both think that they have won',
  judge(run) {
    const crashed = crashedIn(run)
    const claims = named(run, 'elected').filter(
      ({ node, data }) => data.value === node && !crashed.includes(node),
    )
    // A winner that dies leaves no note. One that claimed after another, or beside it, was alive.
    for (const lower of claims) {
      const higher = claims.find(
        (other) =>
          other.node > lower.node && other.view === lower.view && !happenedBefore(other, lower),
      )
      if (!higher) continue
      const message = `${run.nameOf(lower.node)} and ${run.nameOf(higher.node)} each declared itself the winner.`
      return breach(message, lower, higher)
    }
    return undefined
  },
}

export const highestWins: Rule = {
  id: 'highest',
  title: 'Nobody names a winner while a higher node is alive',
  judge({ calls, members, nameOf }) {
    let alive = members
    for (const call of calls) {
      const { name, value = '' } = call.data
      if (name === CRASH) alive = alive.filter((id) => id !== call.node)
      const highest = alive.at(-1) ?? ''
      if (name !== 'elected' || highest <= value) continue
      const message = `${nameOf(call.node)} named ${nameOf(value)} the winner, though ${nameOf(highest)} is higher and alive.`
      return breach(message, call)
    }
    return undefined
  },
  // Live, it is not known who else is alive. But a node that names a winner is.
  judgePart(run) {
    const call = named(run, 'elected').find(({ node, data }) => (data.value ?? '') < node)
    if (!call) return undefined
    const [self, winner] = [call.node, call.data.value ?? ''].map(run.nameOf)
    return breach(`${self} named ${winner} the winner, though ${self} is higher and alive.`, call)
  },
}

export const winnerTookPart: Rule = {
  id: 'took-part',
  title: 'The winner was alive when the election began',
  judge(run) {
    const began = run.calls.findIndex(({ data }) => data.name !== CRASH)
    const dead = run.calls.slice(0, began).map(({ node }) => node)
    const call = named(run, 'elected').find(({ data }) => dead.includes(data.value ?? ''))
    if (!call) return undefined
    const message = `${run.nameOf(call.node)} named ${run.nameOf(call.data.value ?? '')} the winner, which had crashed before the election.`
    return breach(message, call)
  },
}

export const allAgree: Rule = {
  id: 'all-agree',
  title: 'In the end, every live node names the same winner',
  judge(run) {
    const alive = survivors(run)
    const start = named(run, 'start').find(({ node }) => alive.includes(node))
    if (!start) return undefined
    const namings = named(run, 'elected')
    const lasts = alive.map((id) => namings.findLast(({ node }) => node === id))
    const [first] = lasts
    for (const [at, last] of lasts.entries()) {
      const name = run.nameOf(alive[at] ?? '')
      if (!first || !last) return breach(`${name} never learned who won.`, start)
      if (last.data.value === first.data.value) continue
      const [a, b] = [first, last].map(({ data }) => run.nameOf(data.value ?? ''))
      return breach(
        `${run.nameOf(first.node)} follows ${a}, but ${name} follows ${b}.`,
        first,
        last,
      )
    }
    return undefined
  },
}
