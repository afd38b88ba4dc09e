// To show a group, the teacher's page joins it as a guest, which watches and takes no part.

import * as v from 'valibot'
import { SERVER_OFFLINE } from '../shared/teaching/groups/link'
import { COURSE, type Cohort } from '../shared/cohort'
import { commandsFor } from '../shared/teaching/commands'
import type { JoinRequest } from '../shared/protocol/signaling'
import type { Member } from '../shared/runtime/member'
import { classLinkOf } from './class-link'
import { NO_STORAGE } from './kept/work-storage'
import { startMember, untilItLeaves, whenJoined } from './start-member'
import { createPeer } from './transport/create-peer'
import { browserEnvironment, randomHex } from './transport/environment'
import { PeerTransport } from './transport/peer-transport'
import { ServerLink } from './transport/server-link'
import { browserWorkers } from './workshop/workers'

export interface Visit {
  member: Member
  cohort: Cohort
}

export function visitGroup(
  request: Pick<JoinRequest, 'room' | 'browser' | 'visit'>,
): Promise<Visit> {
  const env = browserEnvironment()
  const server = new ServerLink(env, new URL('.', location.href), {
    ...request,
    name: 'Projector',
    intent: 'join',
    secret: randomHex(16),
  })
  return new Promise((resolve, reject) => {
    const fail = (cause: string): void => {
      server.close()
      reject(new Error(cause))
    }
    const waiting = [
      server.refused.on(({ message }) => fail(message)),
      server.lost.on(() => fail(SERVER_OFFLINE)),
      server.welcomed.on((welcome) => {
        for (const stop of waiting) stop()
        const transport = new PeerTransport(env, server, welcome, createPeer)
        const member = startMember(env, server, transport, { storage: NO_STORAGE }, COURSE)
        const cohort = commandsFor(
          COURSE,
          member,
          browserWorkers,
          classLinkOf(server, welcome, member),
        )
        server.listen('regroup', v.null(), () => member.leave())
        addEventListener('pagehide', () => member.leave(), untilItLeaves(member))
        member.changed.on(() => member.ended && reject(new Error('That group has ended.')))
        whenJoined(member, () => resolve({ member, cohort }))
      }),
    ]
  })
}
