<!-- Why answers may be slow or SERVFAIL just now. -->
<script lang="ts">
  import { dns } from '../../../shared/algorithms/naming/dns'
  import { missingRuns } from '../../../shared/algorithms/naming/dns-census'
  import type { PeerId } from '../../../shared/protocol/basics'
  import type { DnsReport } from '../../../shared/protocol/dns'
  import { useTab } from '../../ui/kit/tab.svelte'

  const { reports }: { reports: Map<PeerId, DnsReport> } = $props()
  const tab = useTab()
  const { settled, gaps } = $derived(tab.live(() => ({ ...tab.member.read(dns).census })))
  const namesOf = (ids: PeerId[]): string => tab.namesOf([...new Set(ids)])
  const busy = $derived(namesOf(tab.members.filter((id) => reports.get(id)?.handingOver)))
</script>

{#if !settled}
  <p class="callout warn small">
    The room has changed, and records are moving{busy && `: waiting for ${busy}`}. Until that ends,
    no owner will say that a name does not exist.
  </p>
{:else if gaps.length > 0}
  <p class="callout warn small">
    Some names were held only by tabs that are out of reach: {namesOf(
      gaps.flatMap(missingRuns).flat(),
    ) || 'the former majority'}. Names in that part of the ring give SERVFAIL until one of them is
    back, or the lab is reset.
  </p>
{/if}
