<script lang="ts">
  import { directory } from '../../../shared/labs/directory/directory'
  import { Peer, PeerRing, useTab } from '../../ui/kit'

  const tab = useTab()
  const reports = $derived(tab.reports(directory))
  const master = $derived(tab.live(tab.cohort.directory.master))
  const primary = $derived(tab.view.primary)
  const waitingFor = $derived(reports.get(master ?? '')?.waitingFor ?? [])

  function caption(id: string): string | undefined {
    const seq = reports.get(id)?.seq
    return id === master ? `★ has ${seq ?? '…'}` : seq === undefined ? undefined : `has ${seq}`
  }
</script>

<PeerRing lab="directory" label="The master, and how many updates each replica has" {caption}>
  {#snippet under(ring)}
    {#if master}
      {#each tab.members.filter((id) => id !== master) as id (id)}
        <path class="arrow" class:awaited={waitingFor.includes(id)} d={ring.line(master, id)} />
      {/each}
    {/if}
  {/snippet}
</PeerRing>
<p class="centred">
  {#if !primary}
    This part has no majority, so no master. It can search, but not update.
  {:else if master}
    ★ <Peer id={master} /> is the master.
    {#if waitingFor.length > 0}
      It waits for {tab.namesOf(waitingFor)}.
    {:else}
      <span class="muted">The numbers count updates.</span>
    {/if}
  {:else}
    Updates wait until a master has been elected.
  {/if}
</p>
