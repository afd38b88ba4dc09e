<!-- What a student must know before trusting anything else on the page. -->
<script lang="ts">
  import { duration } from '../kit/format'
  import { useTab } from '../kit/tab.svelte'

  const tab = useTab()
  const { member, cohort } = tab
  const condition = $derived(tab.live(() => member.faults.state.condition))
  const parts = $derived(tab.live(() => member.room.settings.current.parts.length))
  const minority = $derived(
    tab.live(() => !member.group.view.primary && !member.group.hasMajority()),
  )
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
    <button class="small" onclick={() => tab.attempt(cohort.faults.recover)}>Recover</button>
  </p>
{:else if minority}
  <p class="callout warn row" role="status">
    <span class="grow">
      <strong>Your part of the room has no majority.</strong>
      Chat and clocks go on. The lock and the account wait for the others, or for the host's word.
    </span>
    {#if tab.isHost}<button class="small" onclick={() => tab.attempt(() => cohort.host.goOn())}>
        Go on without them
      </button>{/if}
  </p>
{/if}
{#if parts > 0}
  <p class="callout warn row" role="status">
    <span class="grow"><strong>The host has split the room into {parts} parts.</strong></span>
    {#if tab.isHost}<button class="small" onclick={() => tab.attempt(cohort.faults.heal)}>
        Heal the room
      </button>{/if}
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
    {#if tab.isHost}<button
        class="small"
        onclick={() => tab.attempt(() => cohort.pace.set('normal'))}
      >
        Back to full speed
      </button>{/if}
  </p>
{/if}
