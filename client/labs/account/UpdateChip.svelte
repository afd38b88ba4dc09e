<script lang="ts">
  import { describe, type Update } from '../../../shared/labs/account/updates'
  import { initials, useTab } from '../../ui/kit'

  const { update, queued = false }: { update: Update; queued?: boolean } = $props()
  const tab = useTab()
  const name = $derived(tab.nameOf(update.node))
  // A sender who is no longer known has a description for a name, which has no initials.
  const sender = $derived(tab.profileOf(update.node) ? initials(name) : '?')
</script>

<span
  class="chip"
  class:queued
  title="From {name}, at Lamport time {update.lamport}"
  style:--colour={tab.colourOf(update.node)}
>
  <strong>{describe(update.operation)}</strong>
  <small>{update.lamport}·{sender}</small>
</span>

<style>
  .chip {
    padding: 0.05rem 0.4rem;
    border: 2px solid var(--colour);
    border-radius: 6px;
    background: var(--colour);
    color: white;
    font-size: 0.83rem;
    white-space: nowrap;
  }
  .queued {
    border-style: dashed;
    background: none;
    color: inherit;
  }
</style>
