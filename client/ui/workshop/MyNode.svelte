<!-- This tab's part in the class's run: its calls, its log, and why it stopped if it did. -->
<script lang="ts">
  import type { Exercise } from '../../../shared/teaching/workshop/exercises/exercise'
  import { describeFault } from '../../../shared/teaching/workshop/machine'
  import { Button, Scroll } from '../kit'
  import { usePageTab } from '../page-tab.svelte'

  const { exercise }: { exercise: Exercise } = $props()
  const tab = usePageTab()
  const { workshop, faults } = tab.cohort
  const status = $derived(tab.live(() => workshop.status()))
  const mayCrash = $derived(tab.live(() => tab.member.room.moderation.mayInjectFaults))
  const { liveRun } = tab.course.workshop
  const unstated = $derived(tab.read(liveRun).unstated)
  const lost = $derived([...tab.read(liveRun).lost].filter((id) => tab.members.includes(id)))
</script>

{#snippet button(name: string, label: string, crash: boolean)}
  <Button
    class={{ primary: !crash }}
    disabled={!status.calls.includes(name)}
    run={() => workshop.call(name, { crash })}
  >
    {label}
  </Button>
{/snippet}

<p class="row">
  {#each Object.entries(exercise.calls) as [name, { label }] (name)}
    {@render button(name, label, false)}
    {#if exercise.crashes === 'node and messages'}
      {@render button(name, `${label}, and crash after one copy`, true)}
    {/if}
  {/each}
  {#if exercise.unreliable && status.phase === 'crashed'}
    <Button run={faults.recover}>Restart</Button>
  {:else if exercise.unreliable && mayCrash}
    <Button class="danger" disabled={status.phase !== 'running'} run={faults.crash}>Crash</Button>
  {/if}
</p>
{#if status.fault}
  <p class="callout bad small break" role="alert">
    <strong>Your node was stopped.</strong>
    {describeFault(status.fault)} Your tab is still in the room.
  </p>
{:else if status.phase === 'crashed'}
  <p class="callout warn small">
    Your node has crashed. {exercise.unreliable
      ? 'It will restart with only what it has stored.'
      : 'It is back when the host starts again.'}
  </p>
{:else if lost.length > 0 && status.phase === 'running'}
  <p class="callout warn small">
    Your node lost touch with {tab.namesOf(lost, 5)}, and treats them as crashed until the host
    starts again.
  </p>
{/if}
{#if unstated && status.code === 'own'}
  <p class="callout warn small break">
    Your message “{unstated}” is not as stated above, so a tab with the textbook file ignores it.
  </p>
{/if}
{#if status.log.length > 0}
  <Scroll label="Your node’s log" height="8rem">
    <pre class="small">{status.log
        .toReversed()
        .map((line) => tab.hidden.message(line))
        .join('\n')}</pre>
  </Scroll>
{/if}

<style>
  pre {
    margin: 0;
  }
</style>
