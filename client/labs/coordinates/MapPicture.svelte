<script lang="ts">
  import { spread } from '../../../shared/helpers/statistics'
  import { shorten } from '../../../shared/helpers/wording'
  import type { MapSummary } from '../../../shared/labs/coordinates/commands'
  import type { PeerId } from '../../../shared/protocol/basics'
  import { duration, PeerDisc, useTab, watchWidth } from '../../ui/kit'
  import { flatView, roundBelow } from './projection'

  const MARGIN = 46

  const { map, sites }: { map: MapSummary; sites: Record<PeerId, string> } = $props()
  const tab = useTab()
  let width = $state(300)
  const height = $derived(Math.min(380, Math.max(240, width * 0.7)))
  const radius = $derived(map.tabs.length > 14 ? 10 : 14)
  const { spots, pixelsPerMs } = $derived.by(() => {
    const flat = flatView(map.tabs.map(({ point }) => point))
    const [across, down] = [flat.map(({ x }) => x), flat.map(({ y }) => y)]
    const extent = (values: number[]): number => spread(values) || 1e-3
    const middle = (values: number[]): number => (Math.max(...values) + Math.min(...values)) / 2
    const pixelsPerMs = Math.min(
      Math.max(1, width - 2 * MARGIN) / extent(across),
      (height - 2 * MARGIN) / extent(down),
    )
    const spots = map.tabs.map(({ id }, index) => ({
      id,
      x: width / 2 + pixelsPerMs * ((across[index] ?? 0) - middle(across)),
      y: height / 2 - 8 + pixelsPerMs * ((down[index] ?? 0) - middle(down)),
    }))
    return { spots, pixelsPerMs }
  })
  const own = $derived(spots.find(({ id }) => id === tab.id))
  const barMs = $derived(roundBelow(110 / pixelsPerMs))
  /** A name is left out where it would cover another tab, or a name already written. */
  const named = $derived(
    spots.reduce<typeof spots>((kept, spot) => {
      const hides = ({ x, y }: typeof spot): boolean =>
        Math.abs(x - spot.x) < 42 && Math.abs(y - spot.y - radius - 12) < radius + 7
      const meets = ({ x, y }: typeof spot): boolean =>
        Math.abs(x - spot.x) < 72 && Math.abs(y - spot.y) < 14
      return spots.some(hides) || kept.some(meets) ? kept : [...kept, spot]
    }, []),
  )
</script>

<div {@attach watchWidth((measured) => (width = measured))}>
  <svg
    class="framed"
    {height}
    role="img"
    aria-label="A map of {map.tabs.length} tabs, where distance is round-trip time"
  >
    {#if own}
      {#each spots.filter(({ id }) => id !== tab.id && map.landmarks.includes(id)) as { id, x, y } (id)}
        <line x1={own.x} y1={own.y} x2={x} y2={y} />
      {/each}
    {/if}
    <!-- Of tabs in one place the first gets the name, so it goes on top. -->
    {#each [...spots].reverse() as spot (spot.id)}
      {#if map.landmarks.includes(spot.id)}
        {@const half = radius + 4}
        <rect x={spot.x - half} y={spot.y - half} width={2 * half} height={2 * half} rx="3" />
      {/if}
      <PeerDisc {...spot} {radius} faded={!tab.members.includes(spot.id)} />
    {/each}
    {#each named as { id, x, y } (id)}
      <text class="outlined" {x} y={y + radius + 17} text-anchor="middle">
        {shorten(sites[id] ?? tab.nameOf(id), 14)}
      </text>
    {/each}
    <path d="M12 {height - 14}v4h{barMs * pixelsPerMs}v-4" />
    <text class="outlined" x={18 + barMs * pixelsPerMs} y={height - 8}>{duration(barMs)}</text>
  </svg>
</div>

<style>
  line {
    stroke: var(--line-strong);
    stroke-dasharray: 3 4;
  }
  rect,
  path {
    fill: none;
    stroke: var(--text);
    stroke-width: 1.5;
  }
  text {
    font-size: 12px;
  }
</style>
