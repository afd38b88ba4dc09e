import * as v from 'valibot'
import { News } from '../../helpers/news'
import { PeerId } from '../../protocol/basics'
import { LinkGroup, type LinkRow } from '../../protocol/watch'
import type { SettingsSync } from './settings-sync'
import type { TabLayers } from './tab-layers'
import { fromAnyone, fromHost } from './watch-lane'

const OwnLinks = fromAnyone('links', { rows: v.array(LinkGroup) }, { unseen: true })
const AllLinks = fromHost('mesh', { links: v.record(PeerId, v.array(LinkGroup)) })

const SHARE_MS = 2_000
/** Half the room's review, since timers are a little late or early. */
const SLACK_MS = 500
const TIMED_TABS = 8

/** The links without their round trips. */
const pathsOf = (rows: LinkGroup[]): string =>
  rows.map(({ to, path, reason }) => `${to.join()} ${path} ${reason}`).join()

/** Who is linked to whom, for the pages. Each tab tells the host, which tells everyone. */
export class Mesh {
  /** Every tab's links, as each tab last measured them. */
  links: Record<PeerId, LinkGroup[]> = {}
  private readonly gathered = new Map<PeerId, LinkGroup[]>()
  private readonly news = { paths: new News(), own: new News(), all: new News() }
  private sharedAt = -Infinity

  constructor(
    private readonly tab: TabLayers,
    sync: SettingsSync,
  ) {
    const { roster, watchLane } = tab
    watchLane.on(OwnLinks, ({ rows }, from) => {
      if (pathsOf(rows) !== pathsOf(this.gathered.get(from) ?? [])) roster.timeouts.noteActivity()
      this.gathered.set(from, rows)
    })
    watchLane.on(AllLinks, ({ links }) => void (this.links = links))
    for (const signal of [roster.hostChanged, roster.woke, roster.arrived, sync.followed])
      signal.on(() => Object.values(this.news).forEach((news) => news.forget()))
  }

  own(): LinkRow[] {
    const { roster, membership, transport } = this.tab
    return roster.others().map((to) => {
      const measuredMs = membership.roundTripMs(to)
      const roundTripMs = measuredMs === undefined ? null : Math.round(measuredMs * 10) / 10
      return { to, path: transport.path(to), roundTripMs, reason: transport.explain(to) }
    })
  }

  /** In a large or idle room only a change of path counts, since round trips always differ a little. */
  share(): void {
    const { life, roster, watchLane, changed } = this.tab
    if (roster.self.guest) return
    if (life.now() - this.sharedAt < roster.timeouts.scale(SHARE_MS) - SLACK_MS) return
    this.sharedAt = life.now()
    const rows = grouped(this.own())
    const rerouted = this.news.paths.is(pathsOf(rows))
    if (rerouted) roster.timeouts.noteActivity()
    if ((rerouted || roster.timeouts.isBusy) && this.news.own.is(rows)) {
      watchLane.send(roster.host, OwnLinks, { rows })
      changed.emit()
    }
    if (!roster.isHost) return
    for (const id of this.gathered.keys()) if (!roster.isPresent(id)) this.gathered.delete(id)
    const links = Object.fromEntries(this.gathered)
    if (this.news.all.is(links)) watchLane.send(roster.onlookers(), AllLinks, { links })
  }
}

function grouped(measured: LinkRow[]): LinkGroup[] {
  const rows: LinkGroup[] = []
  const timed = measured.length < TIMED_TABS
  for (const { to, path, reason, roundTripMs } of measured) {
    const alike = rows.find((row) => !timed && row.path === path && row.reason === reason)
    if (alike) alike.to.push(to)
    else rows.push({ to: [to], path, reason, roundTripMs: timed ? roundTripMs : null })
  }
  return rows
}
