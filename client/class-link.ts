import type { ClassLink } from '../shared/teaching/groups/link'
import { Rules, Students } from '../shared/protocol/breakout'
import { HandoutPiece } from '../shared/protocol/lecture'
import type { Welcome } from '../shared/protocol/signaling'
import type { Member } from '../shared/runtime/member'
import { Signal } from '../shared/runtime/signal'
import type { ServerLink } from './transport/server-link'

export function classLinkOf(server: ServerLink, first: Welcome, { withLabs }: Member): ClassLink {
  let { teaching } = first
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
    pieceCame: new Signal(),
    handOut: (to, piece) => server.tell('hand-out', { to, piece }),
    teach: (wanted) => server.tell('teaching', wanted),
    report: (progress) => server.tell('progress', progress),
  }
  server.welcomed.on((welcome) => {
    teaching = welcome.teaching
    link.reopened.emit()
  })
  server.listen('rules', Rules, (rules) => withLabs.whenOpen(() => link.rulesCame.emit(rules)))
  server.listen('students', Students, (students) =>
    withLabs.whenOpen(() => link.studentsCame.emit(students)),
  )
  server.listen('piece', HandoutPiece, (piece) => link.pieceCame.emit(piece))
  return link
}
