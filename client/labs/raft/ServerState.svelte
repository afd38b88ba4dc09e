<!-- A server's name, role and term, over a bar that runs down with its timer. -->
<script lang="ts">
  import type { Report } from '../../../shared/labs/raft/report'
  import type { PeerId } from '../../../shared/protocol/basics'
  import { Peer, plural, useTab } from '../../ui/kit'

  const { id, report }: { id: PeerId; report?: Report } = $props()
  const tab = useTab()
  const pace = $derived(tab.live(tab.cohort.pace.get))
  const slowdown = $derived(tab.live(tab.cohort.pace.slowdown))
  const condition = $derived(report ? tab.conditionOf(id) : 'away')
  const isCutOff = $derived(!tab.members.includes(id) && tab.conditionOf(tab.id) === 'running')
  const timer = $derived(condition === 'running' ? report?.timer : undefined)
  const start = $derived(timer?.start)
</script>

<span class="state">
  <span class="name"><Peer {id} name={report ? undefined : 'A server'} /></span>
  {#if report && condition === 'running'}
    {#if isCutOff}<span class="badge warn">cut off</span>{/if}
    <span
      class="badge"
      class:good={report.role === 'leader'}
      class:accent={report.role === 'candidate'}
    >
      {report.role === 'candidate' ? `candidate, ${plural(report.votes, 'vote')}` : report.role}
    </span>
  {:else}
    <span class="badge bad">{condition}</span>
  {/if}
  {#if report}<span class="nowrap tabular">term {report.term}</span>{/if}
</span>
<span
  class="track"
  title={report?.role === 'leader' ? 'Time to its next heartbeat' : 'Time until it stands'}
>
  {#if timer}
    {#key start}
      <span
        class:leads={report?.role === 'leader'}
        class:still={pace.mode === 'hold' || tab.quiet}
        style:animation-duration="{timer.lengthMs * slowdown}ms"
      ></span>
    {/key}
  {/if}
</span>

<style>
  .state {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: 0 0.4em;
  }
  .name {
    flex: 1 1 4em;
    min-width: 0;
    overflow: hidden;
  }
  .badge {
    font-size: 0.85em;
  }
  .track,
  .track > span {
    display: block;
    height: 0.25em;
    border-radius: 1em;
    background: var(--sunken);
  }
  .track > span {
    background: var(--accent);
    transform-origin: left;
    animation: run-down linear forwards;
  }
  .track > .leads {
    background: var(--good);
  }
  .track > .still {
    animation-play-state: paused;
  }
  @keyframes run-down {
    to {
      transform: scaleX(0);
    }
  }
</style>
