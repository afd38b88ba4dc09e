import type { Teaching } from '../../../teaching/lessons/lesson'
import { OPTIONS } from '../options'
import { figure8 } from './figure-8'
import { repair } from './repair'
import { splitVote } from './split-vote'
import { staleRead } from './stale-read'
import type { Commands } from './steps'

const ALL_ON = Object.fromEntries(Object.keys(OPTIONS).map((name) => [name, true]))

export const teaching: Teaching<Commands> = {
  async safeguardsOn({ raft }) {
    const settings = await raft.settings()
    if (Object.values(settings).includes(false)) await raft.configure(ALL_ON)
  },
  lessons: [staleRead, splitVote, repair, figure8],
}
