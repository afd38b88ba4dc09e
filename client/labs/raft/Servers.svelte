<!-- Each server's role, term and timer, with the ends of all the logs side by side. -->
<script lang="ts">
  import { OPTIONS } from '../../../shared/labs/raft/options'
  import { raft } from '../../../shared/labs/raft/raft'
  import { ENTRIES_SHOWN } from '../../../shared/labs/raft/report'
  import { Button, useTab, watchWidth } from '../../ui/kit'
  import HeldChips from './HeldChips.svelte'
  import LogCells from './LogCells.svelte'
  import ServerActions from './ServerActions.svelte'
  import ServerState from './ServerState.svelte'

  /** Below this width, a server's log goes under its name. */
  const ONE_LINE_PX = 620
  const ENTRIES_WHEN_NARROW = 6

  const tab = useTab()
  let width = $state(ONE_LINE_PX)
  let picked = $state<number>()

  const rows = $derived.by(() => {
    const reports = [...tab.reports(raft)]
    return tab.live(tab.cohort.raft.servers).map((lastTab, place) => {
      const [id = lastTab, report] = reports.find(([, one]) => one.place === place) ?? []
      return { id, place, report }
    })
  })
  const isNarrow = $derived(width < ONE_LINE_PX)
  const indexes = $derived.by(() => {
    const count = isNarrow ? ENTRIES_WHEN_NARROW : ENTRIES_SHOWN
    const last = Math.max(count, ...rows.map(({ report }) => report?.lastIndex ?? 0))
    return Array.from({ length: count }, (_, offset) => last - count + 1 + offset)
  })
  const running = $derived(
    rows.filter(({ id, report }) => report && tab.conditionOf(id) === 'running'),
  )
  const isResting = $derived(
    tab.option(OPTIONS.timersRun) &&
      running.length > 0 &&
      running.every(({ report }) => !report?.timer),
  )
  const acted = $derived(rows.find(({ place, report }) => place === picked && report))
  const mayActOn = (id: string): boolean => tab.isHost || (id === tab.id && !tab.onWall)
</script>

<div
  class="servers"
  class:isNarrow
  style:--entries={indexes.length}
  {@attach watchWidth((measured) => (width = measured))}
>
  {#if rows.length === 0}
    <p class="empty">
      The five tabs that came first will be the servers.
      {#if !tab.onWall}<Button run={tab.cohort.raft.status}>Start them</Button>{/if}
    </p>
  {:else}
    <div class="server muted" aria-hidden="true">
      <div class="log">
        {#each indexes as index (index)}<span class="centred">{index}</span>{/each}
      </div>
    </div>
    {#each rows as { id, place, report } (place)}
      <div class="server" role="group" aria-label="Server {place + 1}" data-role={report?.role}>
        {#if report && mayActOn(id)}
          <button
            class="quiet item"
            aria-pressed={picked === place}
            onclick={() => (picked = picked === place ? undefined : place)}
          >
            <ServerState {id} {report} />
          </button>
        {:else}
          <div class="item"><ServerState {id} {report} /></div>
        {/if}
        <div class="log">
          {#if report}
            <LogCells {indexes} {report} />
          {:else}
            <span class="muted legend unseen">
              Its log is in its own browser, until it is back.
            </span>
          {/if}
        </div>
      </div>
      {#if tab.isHost}<HeldChips to={id} />{/if}
    {/each}
    {#if acted?.report && mayActOn(acted.id)}
      <ServerActions id={acted.id} report={acted.report} />
    {:else if isResting}
      <p class="muted legend">
        The timers have stopped until the lab is next used.
        {#if !tab.onWall}<Button class="small" run={tab.cohort.raft.status}>Start them</Button>{/if}
      </p>
    {:else}
      <p class="muted legend">
        An entry has its term’s number and colour, and is filled once committed. “x?” is a get.
        {#if rows.some(({ id }) => mayActOn(id))}
          Press {tab.isHost ? 'a server' : 'your name'} to act on it.
        {/if}
      </p>
    {/if}
  {/if}
</div>

<style>
  .servers {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 0.25em;
  }
  .server {
    display: grid;
    grid-template-columns: 19em minmax(0, 1fr);
    gap: 0 0.5em;
  }
  .log {
    display: grid;
    grid-column: -2;
    grid-template-columns: repeat(var(--entries), minmax(0, 1fr));
    gap: 0.15em;
  }
  .unseen {
    grid-column: 1 / -1;
    align-self: center;
  }
  .item {
    min-height: 0;
    padding: 0.2em 0.3em;
    border: 1px solid transparent;
    border-radius: 6px;
  }
  .centred,
  .legend {
    font-size: 0.85em;
  }
  .isNarrow {
    gap: 0.1em;
    font-size: 0.83rem;
    line-height: 1.25;
  }
  .isNarrow .server {
    grid-template-columns: minmax(0, 1fr);
  }
  .isNarrow .item {
    padding-block: 0.1em;
  }
</style>
