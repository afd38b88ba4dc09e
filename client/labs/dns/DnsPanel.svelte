<script lang="ts">
  import { untrack } from 'svelte'
  import { dns } from '../../../shared/algorithms/naming/dns'
  import { DigitBase } from '../../../shared/algorithms/naming/pastry'
  import Card from '../../ui/kit/Card.svelte'
  import { useTab } from '../../ui/kit/tab.svelte'
  import DnsSettings from './DnsSettings.svelte'
  import type { Seen } from './explain'
  import LookupForm from './LookupForm.svelte'
  import Records from './Records.svelte'
  import RingPicture from './RingPicture.svelte'
  import RingStatus from './RingStatus.svelte'
  import RoomLookups from './RoomLookups.svelte'
  import RouteSteps from './RouteSteps.svelte'
  import RoutingTable from './RoutingTable.svelte'
  import ZoneFile from './ZoneFile.svelte'

  const LOOKUPS_LISTED = 8

  const tab = useTab()
  const base = $derived(tab.live(() => tab.member.option(DigitBase)))
  const reports = $derived(tab.live(() => tab.member.room.bulletin.reports(dns)))
  /** Newest first. */
  let lookups = $state.raw<Seen[]>([])
  let chosen = $state.raw<Seen>()
  const latest: Record<string, number> = {}

  $effect(() => {
    const fresh = [...reports].flatMap(([by, report]) => {
      const unseen = report.lookups.filter(({ number }) => number > (latest[by] ?? 0))
      latest[by] = report.lookups.at(-1)?.number ?? 0
      return unseen.map((lookup) => ({ ...lookup, by }))
    })
    if (fresh.length === 0) return
    untrack(() => {
      lookups = [...fresh.toReversed(), ...lookups].slice(0, LOOKUPS_LISTED)
      // A student who is reading a route of their own does not lose it to a classmate's.
      const pressing = fresh.findLast(({ by, gateway }) => by === tab.id || gateway)
      if (pressing || chosen?.by !== tab.id || chosen.gateway) chosen = pressing ?? fresh.at(-1)
    })
  })
</script>

<div class="columns">
  <div class="stack">
    <Card title="Look up a name">
      <LookupForm />
    </Card>
    <Card title="Route">
      {#if chosen}
        <RouteSteps lookup={chosen} {base} />
      {:else}
        <p class="empty">Each hop of a lookup is explained here.</p>
      {/if}
    </Card>
    <Records {base} />
  </div>
  <div class="stack">
    <Card title="The ring">
      <RingPicture lookup={chosen} {base} />
      <RingStatus {reports} />
      <RoomLookups {lookups} bind:chosen />
    </Card>
    <Card title="What your tab knows">
      <RoutingTable lookup={chosen} {base} />
    </Card>
  </div>
  <ZoneFile />
  <DnsSettings />
</div>
