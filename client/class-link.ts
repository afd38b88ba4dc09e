import type { ClassLink } from '../shared/breakout/link'
import { Rules, Students, type Teaching } from '../shared/protocol/breakout'
import type { Welcome } from '../shared/protocol/signaling'
import { Signal } from '../shared/runtime/signal'
import { keepClassSettings, latestRules } from './saved-work'
import type { ServerLink } from './transport/server-link'

export function classLinkOf(server: ServerLink, first: Welcome): ClassLink {
  const teachingIn = ({ teaching }: Welcome): Teaching => ({
    ...teaching,
    rules: latestRules(first.self, teaching.rules),
  })
  let teaching = teachingIn(first)
  const link: ClassLink = {
    get isOpen() {
      return server.registered
    },
    get teaching() {
      return teaching
    },
    reopened: new Signal(),
    rulesCame: new Signal(),
    studentsCame: new Signal(),
    teach(wanted) {
      keepClassSettings(wanted)
      server.tell('teaching', wanted)
    },
    report: (progress) => server.tell('progress', progress),
  }
  server.welcomed.on((welcome) => {
    teaching = teachingIn(welcome)
    link.reopened.emit()
  })
  server.listen('rules', Rules, (rules) => link.rulesCame.emit(latestRules(first.self, rules)))
  server.listen('students', Students, (students) => link.studentsCame.emit(students))
  return link
}
