<!-- One thing: its home, where it is, the pointers to it and the room's latest lookup of it. -->
<script lang="ts">
  import { location } from '../../../shared/labs/location/location'
  import { MethodInUse } from '../../../shared/labs/location/options'
  import type { PeerId } from '../../../shared/protocol/basics'
  import { badgeAt, PeerRing, Route, useTab, type Ring } from '../../ui/kit'

  /** Left out, it is the thing that was last looked for, or else the newest. */
  const { chosen }: { chosen?: string } = $props()
  const tab = useTab()
  const ids = $derived(tab.everyone)
  const reports = $derived([...tab.reports(location)])
  const things = $derived(tab.live(tab.cohort.location.things))
  const lookups = $derived(
    reports.flatMap(([, { lastLookup }]) => lastLookup ?? []).sort((a, b) => b.endedAt - a.endedAt),
  )
  const entity = $derived(chosen ?? lookups[0]?.entity ?? things.at(-1)?.entity ?? '')
  const thing = $derived(things.find((one) => one.entity === entity))
  const name = $derived(tab.hidden.message(thing?.name ?? ''))
  const home = $derived(thing?.home)
  const holders = $derived(
    reports.filter(([, { here }]) => here.includes(entity)).map(([id]) => id),
  )
  // With a home, the pointers at earlier places serve only lookups that are already under way.
  const pointers = $derived(
    reports
      .filter(([id]) => id === home || tab.option(MethodInUse) === 'pointers')
      .map(([from, report]) => ({ from, to: report.pointers[entity] ?? '' }))
      .filter(({ to }) => ids.includes(to)),
  )
  const lookup = $derived(lookups.find((one) => one.entity === entity))
  const hops = $derived.by(() => {
    const { route = [], failure, next } = lookup ?? {}
    const stops = [...route, failure ? (next ?? []) : route.slice(0, 1)].flat()
    return stops
      .slice(1)
      .map((to, index) => ({
        from: stops[index] ?? to,
        to,
        broken: index + 1 === route.length && !!failure,
      }))
      .filter(({ from, to }) => from !== to)
  })
  const caption = (id: PeerId): string | undefined =>
    [id === home && 'home', holders.includes(id) && 'has it'].filter(Boolean).join(', ') ||
    undefined

  /** Moves a pointer aside, or the hop that follows it would hide it. */
  function outwards(ring: Ring, from: PeerId, to: PeerId): string {
    const [a, b] = [ring.at(from), ring.at(to)]
    const [x, y] = [a.x + b.x, a.y + b.y]
    const scale = (0.6 * ring.disc) / Math.max(1, Math.hypot(x, y))
    return `translate(${x * scale} ${y * scale})`
  }
</script>

<PeerRing
  {caption}
  lab="location"
  label={name ? `Where ${name} is: ${tab.namesOf(holders) || 'unknown'}` : 'The tabs'}
>
  {#snippet under(ring)}
    {#each pointers as { from, to } (from)}<path
        class="arrow awaited"
        d={ring.line(from, to)}
        transform={outwards(ring, from, to)}
      />{/each}
  {/snippet}
  {#snippet over(ring)}
    {#key lookup?.endedAt}<Route {ring} {ids} {hops} />{/key}
    {#each holders as id (id)}
      {@const { x, y } = badgeAt(ring, id)}
      <path class="thing" d="M{x} {y - 9}l9 9-9 9-9-9z" />
    {/each}
  {/snippet}
</PeerRing>
<p class="small muted centred">
  {#if name}
    <span class="attention">◆</span> is “<bdi>{name}</bdi>”. Dashed: pointers. Numbered: the last
    lookup’s messages.
  {:else}
    Nobody has made a thing yet.
  {/if}
</p>

<style>
  .thing {
    fill: var(--warn);
    stroke: var(--surface);
    stroke-width: 2;
  }
</style>
