// Every kind of problem. A list of its own, so that practice needs no room and none of the labs.

import type { Kind } from '../teaching/problems/kind'
import { causalKind } from './chat/problems/causal'
import { berkeleyKind } from './clocks/problems/berkeley'
import { cristianKind } from './clocks/problems/cristian'
import { driftKind } from './clocks/problems/drift'
import { ntpKind } from './clocks/problems/ntp'
import { rbsKind } from './clocks/problems/rbs'
import { pastryKind } from './dns/problems/pastry'
import { bullyKind } from './election/problems/bully'
import { changRobertsKind, ringKind } from './election/problems/rings'
import { ricartAgrawalaKind } from './lock/problems/ricart-agrawala'
import { events } from './logical/problems/events'
import { vectorsKind } from './logical/problems/vectors'
import { raftCommitKind } from './raft/problems/commit'
import { raftElectionKind } from './raft/problems/election'
import { snapshotKind } from './snapshot/problems/snapshot'

export const KINDS: readonly Kind[] = [
  events,
  vectorsKind,
  causalKind,
  snapshotKind,
  cristianKind,
  ntpKind,
  berkeleyKind,
  rbsKind,
  driftKind,
  ricartAgrawalaKind,
  bullyKind,
  ringKind,
  changRobertsKind,
  pastryKind,
  raftElectionKind,
  raftCommitKind,
]
