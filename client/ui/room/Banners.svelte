<!-- What a student must know before trusting anything else on the page. -->
<script lang="ts">
  import { SUBJECTS } from '../subjects'
  import { Button, duration } from '../kit'
  import { usePageTab } from '../page-tab.svelte'
  import AwaitedWork from '../groups/AwaitedWork.svelte'
  import RecordNotice from '../lecture/RecordNotice.svelte'
  import NoMajority from './NoMajority.svelte'
  import Waits from './Waits.svelte'

  /** The lab that the page shows, if any. */
  const { lab }: { lab?: string } = $props()
  const tab = usePageTab()
  const { member, cohort } = tab
  const { guest } = member.roster.self
  const condition = $derived(tab.live(() => member.faults.state.condition))
  const parts = $derived(tab.live(() => member.room.settings.current.parts.length))
  const minority = $derived(!guest && !tab.view.primary && !tab.hasMajority())
  const sitsOut = $derived(!guest && tab.live(() => member.lifecycle.sitsOut))
  const overruled = $derived(tab.live(() => member.room.settings.overruled))
  const resetElsewhere = $derived(
    tab.live(() => SUBJECTS.filter(({ id }) => member.room.settings.resetElsewhere.includes(id))),
  )
  const muted = $derived(!guest && tab.isMuted(tab.id))
  const pace = $derived(tab.live(() => cohort.pace.get()))
</script>

{#if condition !== 'running'}
  <p class="callout bad row" role="status">
    <span class="grow">
      <strong>Your tab {condition === 'crashed' ? 'has crashed' : 'is paused'}.</strong>
      {condition === 'crashed'
        ? 'It sends and hears nothing.'
        : 'It is frozen, and will wake believing what it did before.'}
    </span>
    <Button class="small" run={cohort.faults.recover}>Recover</Button>
  </p>
{:else if sitsOut}
  <p class="muted small" role="status">
    Other tabs are playing this lesson. Yours watches, and rejoins the labs when it is over.
  </p>
{:else if minority}
  <NoMajority {lab} />
{/if}
<AwaitedWork isSplit={parts > 0} />
<RecordNotice />
{#if overruled}
  <p class="callout warn row" role="status">
    <span class="grow">
      <strong>This tab was cut off from the rest of the room.</strong>
      The settings and resets made meanwhile have given way to the room’s, and so has any work done after
      such a reset.
    </span>
    <Button class="small" run={() => (member.room.settings.overruled = false)}>Dismiss</Button>
  </p>
{/if}
{#if resetElsewhere.length > 0}
  <p class="callout warn row" role="status">
    <span class="grow">
      <strong>Reset while this tab was out of touch:</strong>
      {resetElsewhere.map(({ title }) => title).join(', ')}. The work that this tab had there is
      gone.
    </span>
    <Button class="small" run={() => (member.room.settings.resetElsewhere = [])}>Dismiss</Button>
  </p>
{/if}
{#if muted}
  <p class="callout warn" role="status">
    <strong>The host has muted this tab.</strong> It still takes part in every algorithm.
  </p>
{/if}
{#if tab.isHost}<Waits />{/if}
{#if parts > 0}
  <p class="callout warn row" role="status">
    <span class="grow"><strong>The host has split the room into {parts} parts.</strong></span>
    {#if tab.isHost}<Button class="small" run={cohort.faults.heal}>Heal the room</Button>{/if}
  </p>
{/if}
{#if pace.mode !== 'normal'}
  <p class="callout accent row" role="status">
    <span class="grow">
      {#if pace.mode === 'slow'}
        <strong>Slow motion.</strong> Each message takes {duration(pace.slowMs)}, and timeouts
        stretch to match.
      {:else}
        <strong>The host is holding messages.</strong> Timeouts stand still until they are delivered or
        dropped.
      {/if}
    </span>
    {#if tab.isHost}
      <Button class="small" run={() => cohort.pace.set('normal')}>Back to full speed</Button>
    {/if}
  </p>
{/if}
