import type { Teaching } from '../../../teaching/lessons/lesson'
import { OPTIONS } from '../options'
import { SERVERS } from '../schemas'
import { entriesByHand } from './entries-by-hand'
import { figure8 } from './figure-8'
import { repair } from './repair'
import { splitVote } from './split-vote'
import { staleRead } from './stale-read'
import type { Commands } from './steps'
import { voteByHand } from './vote-by-hand'

const ALL_ON = Object.fromEntries(Object.keys(OPTIONS).map((name) => [name, true]))

export const teaching: Teaching<Commands> = {
  async safeguardsOn({ raft }) {
    // A lesson by hand has made the whole class servers, which is too many for running timers.
    if ((await raft.servers()).length > SERVERS.most) await raft.use()
    const settings = await raft.settings()
    if (Object.values(settings).includes(false)) await raft.configure(ALL_ON)
  },
  lessons: [staleRead, splitVote, repair, figure8, voteByHand, entriesByHand],
}
