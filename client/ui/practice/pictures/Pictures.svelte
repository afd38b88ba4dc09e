<!-- A problem's pictures at one scale: the first beside the others, or above them. -->
<script lang="ts">
  import type { Snippet } from 'svelte'
  import { sum } from '../../../../shared/helpers/statistics'
  import { watchWidth } from '../../kit/width'
  import type { Figure, Shown } from './figure'
  import FigureView from './FigureView.svelte'

  const GAP = 16

  interface Props {
    figures: Figure[]
    shown: Shown
    /** The least and the most that they are scaled by. At 1, their text is 16 px high. */
    scales?: [least: number, most: number]
    /** The height to fit into, if there is a limit. */
    height?: number
    /** Shows them all, whatever is lit. */
    every?: boolean
    over?: Snippet<[Figure]>
  }
  const {
    figures: all,
    shown,
    scales = [0.8, 1.2],
    height = Infinity,
    every,
    over,
  }: Props = $props()
  let width = $state(0)
  /** Of many pictures, only those that something is lit in are shown. */
  const figures = $derived.by(() => {
    const lit = all.filter(({ places }) => [...shown.lit].some((id) => places.has(id)))
    return !every && all.length > 2 && lit.length > 0 ? lit : all
  })
  const [first, ...others] = $derived(figures)
  const widthOf = (some: Figure[]): number => Math.max(0, ...some.map((one) => one.width))
  const heightOf = (some: Figure[]): number => sum(some.map((one) => one.height))
  const fit = (across: number, down: number, gap: number): number =>
    Math.min((width - gap - 1) / across, (height - GAP * figures.length) / down, scales[1])
  const above = $derived(fit(widthOf(figures), heightOf(figures), 0))
  const beside = $derived(
    fit((first?.width ?? 0) + widthOf(others), Math.max(first?.height ?? 0, heightOf(others)), GAP),
  )
  const isBeside = $derived(
    others.length > 0 && beside >= Math.min(above, Math.max(1, above * 0.85)),
  )
  const fitted = $derived(isBeside ? beside : above)
  /** A little smaller is better than a little to scroll. */
  const scale = $derived(fitted > 0.88 * scales[0] ? fitted : scales[0])
</script>

<div
  class="pictures"
  class:beside={isBeside}
  style:gap="{GAP}px"
  {@attach watchWidth((now) => (width = now || width))}
>
  <!-- They wait for the width, so as not to be laid out twice. -->
  {#if width > 0 && first}<FigureView figure={first} {shown} {scale} {over} />{/if}
  {#if width > 0 && others.length > 0}
    <div style:gap="{GAP}px">
      {#each others as figure, index (index)}<FigureView {figure} {shown} {scale} {over} />{/each}
    </div>
  {/if}
</div>

<style>
  div {
    display: flex;
    flex-direction: column;
    align-items: center;
    justify-content: center;
    min-width: 0;
    max-width: 100%;
  }
  .beside {
    flex-direction: row;
  }
</style>
