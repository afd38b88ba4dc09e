<!-- A lane for each replica: the updates that it has applied, its balance, and its queue. -->
<script lang="ts">
  import { account } from '../../../shared/labs/account/account'
  import { dollars, idOf } from '../../../shared/labs/account/updates'
  import { Card, Peer, Scroll, useTab } from '../../ui/kit'
  import UpdateChip from './UpdateChip.svelte'

  const MOST_NAMED = 3
  const STATUS = { flushing: 'comparing notes', 'no-majority': 'no majority' }

  const tab = useTab()
  const replicas = $derived(
    [...tab.reports(account)].sort(([a], [b]) => Number(b === tab.id) - Number(a === tab.id)),
  )
  const running = $derived(replicas.map(([, r]) => r).filter(({ status }) => status === 'running'))
  // Replicas that have applied different numbers of updates may only be at different points.
  const split = $derived(
    running.some((a) => running.some((b) => a.applied === b.applied && a.cents !== b.cents)),
  )
  const level = $derived(replicas.every(([, { cents }]) => cents === replicas[0]?.[1].cents))
</script>

<Card title="Every replica">
  {#snippet actions()}
    <span class="badge" class:bad={split} class:good={level}>
      {split ? '✗ they disagree' : level ? '✓ they agree' : 'some are behind'}
    </span>
  {/snippet}
  <div class="lab-picture">
    <Scroll label="Replicas" height="var(--picture-height)">
      {#each replicas as [id, { status, cents, recent, queue, queued }] (id)}
        <div class="lane row ruled" data-replica={id}>
          <div class="who">
            <Peer {id} />
            {#if status !== 'running'}<span class="badge warn">{STATUS[status]}</span>{/if}
          </div>
          <strong class="balance number">{dollars(cents)}</strong>
          <div class="row updates">
            {#each recent as update, index (index)}<UpdateChip {update} />{/each}
            {#each queue as { update } (idOf(update))}<UpdateChip {update} queued />{/each}
            {#if queued > queue.length}<span class="small">+{queued - queue.length} more</span>{/if}
            {#if queue[0] && status === 'running'}
              <span class="small attention">
                waits for {tab.namesOf(queue[0].awaiting, MOST_NAMED)}
              </span>
            {:else if recent.length + queued === 0}
              <span class="small muted">no updates yet</span>
            {/if}
          </div>
        </div>
      {/each}
    </Scroll>
  </div>
  <p class="small muted">Filled updates are applied, in this order. Dashed ones are queued.</p>
</Card>

<style>
  .lane {
    gap: 0.25rem 0.9rem;
    padding: 0.45rem 0;
  }
  .who {
    width: 8.5rem;
  }
  .balance {
    min-width: 6.75rem;
    font-size: 1.1rem;
  }
  .updates {
    flex: 1 1 16rem;
    gap: 0.3rem;
  }
</style>
