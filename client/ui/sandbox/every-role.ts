// A student who is alone takes every role, so whatever a lesson asks of any node is asked of her.

import type { Cohort } from '../../../shared/cohort'

export interface NamedNode {
  name: string
  cohort: Cohort
}

/** Her own node's commands, but a message that waits at any of the `nodes` waits for her. */
export function withEveryRole(own: Cohort, nodes: () => NamedNode[]): Cohort {
  const waiting = (): NamedNode | undefined => nodes().find(({ cohort }) => cohort.byHand.pending())
  const byHand: Partial<Cohort['byHand']> = {
    pending() {
      const node = waiting()
      const pending = node?.cohort.byHand.pending()
      if (!node || !pending) return null
      return { ...pending, question: `You are ${node.name}. ${pending.question}` }
    },
    decide: (...choice) => (waiting()?.cohort ?? own).byHand.decide(...choice),
  }
  return replacing(own, { byHand: replacing(own.byHand, byHand) })
}

/** The sandbox's commands are proxies, which cannot be spread. */
function replacing<T extends object>(original: T, some: Partial<T>): T {
  return new Proxy(original, {
    get: (_, key) => Reflect.get(some, key) ?? Reflect.get(original, key),
  })
}
