<!-- Why answers may be slow or SERVFAIL just now. -->
<script lang="ts">
  import { dns } from '../../../shared/labs/dns/dns'
  import { GIVE_UP_MS, soleHolders } from '../../../shared/labs/dns/lost-names'
  import { describeHolders } from '../../../shared/labs/dns/notes'
  import type { PeerId } from '../../../shared/protocol/basics'
  import { useTab } from '../../ui/kit'

  const tab = useTab()
  const reports = $derived(tab.reports(dns))
  const { settled, gaps } = $derived({ ...tab.read(dns).lostNames })
  const lost = $derived(tab.live(tab.cohort.dns.lost))
  const holders = (ids: PeerId[]): string => describeHolders(ids, (id) => tab.nameOf(id))
  const busy = $derived(tab.namesOf(tab.members.filter((id) => reports.get(id)?.handingOver)))
</script>

{#if !settled}
  <p class="callout warn small">
    The room has changed, and records are moving{busy && `: waiting for ${busy}`}. Until that ends,
    no owner will say that a name does not exist.
  </p>
{:else if gaps.length > 0}
  <p class="callout warn small">
    Some names were held only by tabs that are out of reach: {holders(soleHolders(gaps))}. Names in
    that part of the ring give SERVFAIL until one of them is back. {#if !tab.teachesGroups}The
      majority gives them up for lost after {GIVE_UP_MS / 1_000} seconds.{/if}
  </p>
{/if}
{#if lost}
  <p class="callout bad small" role="status">
    <strong>Names were lost.</strong> Any that only {holders(lost.holders)} held now give NXDOMAIN. You
    can add them again, and they come back if those tabs do.
  </p>
{/if}
