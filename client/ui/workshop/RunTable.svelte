<!-- What each tab's node is doing in the class's run. -->
<script lang="ts">
  import { groupBy } from '../../../shared/helpers/collections'
  import { shorten } from '../../../shared/helpers/wording'
  import { EXERCISES } from '../../../shared/labs/exercises'
  import type { Report } from '../../../shared/teaching/workshop/live/report'
  import type { RunPlan } from '../../../shared/teaching/workshop/live/options'
  import { waitingIn } from '../../../shared/teaching/workshop/live/waiting'
  import { Peer } from '../kit'
  import { usePageTab } from '../page-tab.svelte'

  const { plan }: { plan: RunPlan } = $props()
  const tab = usePageTab()
  const reports = $derived(tab.reports(tab.course.workshop.liveRun))
  const exercise = $derived(EXERCISES.find(({ id }) => id === plan.exercise))
  const waiting = $derived(exercise && waitingIn(exercise, reports))
  const waiters = $derived(groupBy([...(waiting?.outputs ?? [])], ([, output]) => output))
  const ignored = $derived(waiting?.ignored ?? [])
  const IGNORED_SHOWN = 3
  const CODE = { textbook: 'textbook', own: 'own code', shared: 'shared code' }

  function describe({ name, value, index }: Report['latest'][number]): string {
    if (value === undefined) return name
    const shown = plan.members.includes(value)
      ? tab.nameOf(value)
      : shorten(tab.hidden.message(value), 16)
    return `${name} ${shown}${index === undefined ? '' : ` at ${index}`}`
  }
</script>

{#if waiting?.stuck}
  <div class="callout warn break stuck" role="status">
    <p>
      <strong>The run stands still.</strong>
      {#each waiters as [output, entries] (output)}
        Still waiting to call <code>node.{output}</code>: {tab.namesOf(
          entries.map(([id]) => id),
          5,
        )}.
      {/each}
    </p>
    {#each ignored.slice(0, IGNORED_SHOWN) as { from, type, why, at } (`${type} ${why}`)}
      <p>
        The textbook file at {tab.namesOf([...at], 3)} ignored “{tab.hidden.message(type)}” from
        {tab.namesOf([...from], 3)}: {tab.hidden.message(why)}.
      </p>
    {/each}
    {#if ignored.length > IGNORED_SHOWN}<p>It ignored other messages too.</p>{/if}
  </div>
{/if}
<ul class="plain" aria-label="The nodes">
  {#each plan.members as id (id)}
    {@const report = reports.get(id)}
    {@const inside = report?.latest.at(-1)?.name === 'enter' && report.phase === 'running'}
    <li class="callout" class:accent={inside}>
      <p class="row compact">
        <span class="grow"><Peer {id} /></span>
        {#if !tab.everyone.includes(id)}<span class="badge warn">left</span>
        {:else if report}
          {#if inside}<span class="badge accent">inside</span>{/if}
          {#if waiting?.outputs.has(id) && report.quiet}<span class="badge warn">waits</span>{/if}
          {#if report.phase !== 'running'}<span class="badge bad">{report.phase}</span>{/if}
          <span class="badge">{CODE[report.code]}</span>
        {/if}
      </p>
      <p class="break" class:muted={!report?.latest.length}>
        {report?.latest.map(describe).join(' → ') || 'nothing yet'}
      </p>
      {#if report?.cause && !tab.isMuted(id)}<p class="break cause">
          {tab.hidden.message(report.cause)}
        </p>{/if}
    </li>
  {/each}
</ul>

<style>
  .cause {
    color: var(--bad);
    font-size: 0.85em;
  }
  .stuck {
    margin-bottom: 0.35rem;
    font-size: 0.9em;
  }
  ul {
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(min(100%, 15em), 1fr));
    gap: 0.35rem;
  }
  li {
    padding: 0.3em 0.6em;
    font-size: 0.9em;
  }
  .badge {
    font-size: 0.85em;
  }
</style>
