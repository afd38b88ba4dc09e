<!-- The teacher's buttons, the time, and a way to jump. -->
<script lang="ts">
  import type { Shown } from '../../../shared/teaching/lectures/giving/shown'
  import { ShownPoll } from '../../../shared/teaching/votes/poll'
  import { Button } from '../kit'
  import { usePageTab } from '../page-tab.svelte'

  const { shown }: { shown: Shown } = $props()
  const tab = usePageTab()
  const { lecture, poll } = tab.cohort
  const steps = $derived(tab.live(lecture.whole)?.steps)
  const vote = $derived(tab.classState(ShownPoll))
  let now = $state(tab.now())
  /** Not the tab's clock, which in a rehearsal is the simulator's. */
  let timeOfDay = $state(Date.now())
  $effect(() => tab.every(1_000, () => ([now, timeOfDay] = [tab.now(), Date.now()])))
  const seconds = $derived(Math.max(0, Math.floor((now - shown.run) / 1_000)))
  const elapsed = $derived(`${Math.floor(seconds / 60)}:${String(seconds % 60).padStart(2, '0')}`)

  async function jump({
    currentTarget: list,
  }: {
    currentTarget: HTMLSelectElement
  }): Promise<void> {
    const number = Number(list.value)
    // The clicker's arrows would otherwise go on choosing in the list.
    list.blur()
    if (!(await tab.attempt(() => lecture.jump(number)))) list.value = String(shown.number)
  }
</script>

{#if steps}
  <div class="row" role="group" aria-label="The lecture">
    <Button data-repeats run={lecture.back}>Back</Button>
    <Button data-repeats class="primary" run={lecture.next}>Next</Button>
    {#if vote?.step && vote.phase === 'voting' && vote.tallies.length === 0}
      <Button run={poll.discuss}>Discuss first (B)</Button>
    {/if}
    <select class="grow" aria-label="Jump to a step" value={shown.number} onchange={jump}>
      {#each steps as { title, kind }, index (index)}
        <option value={index + 1}>{index + 1} of {steps.length}: {title} ({kind})</option>
      {/each}
    </select>
    <span class="tabular nowrap" role="timer" aria-label="Time">
      <strong>{elapsed}</strong>
      <span class="muted">at {new Date(timeOfDay).toTimeString().slice(0, 5)}</span>
    </span>
  </div>
{:else}
  <p class="callout warn" role="status">
    This browser does not have “{shown.title}”. Give the same file here, and it goes on from step
    {shown.number}.
  </p>
{/if}
