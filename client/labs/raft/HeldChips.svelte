<!-- For the host: the messages that are held on their way to one server. -->
<script lang="ts">
  import { raft } from '../../../shared/labs/raft/raft'
  import type { PeerId } from '../../../shared/protocol/basics'
  import { Button, useTab } from '../../ui/kit'

  const MOST_SHOWN = 4

  const { to }: { to: PeerId } = $props()
  const tab = useTab()
  const { pace } = tab.cohort
  const held = $derived(tab.live(pace.held).filter((one) => one.to === to && one.lab === raft.lab))
</script>

{#if held.length > 0}
  <ul class="plain row small" aria-label="Held for {tab.nameOf(to)}">
    {#each held.slice(0, MOST_SHOWN) as { id, from, type, blocked } (id)}
      <li class="row callout">
        ↑ {type} from {tab.nameOf(from)}
        <Button class="small" disabled={blocked} run={() => pace.deliver({ to, id })}>
          Deliver
        </Button>
        <Button class="small danger" run={() => pace.drop({ to, id })}>Drop</Button>
      </li>
    {/each}
    {#if held.length > MOST_SHOWN}<li class="muted">and {held.length - MOST_SHOWN} more</li>{/if}
  </ul>
{/if}

<style>
  li.callout {
    padding: 0.15rem 0.4rem;
  }
</style>
