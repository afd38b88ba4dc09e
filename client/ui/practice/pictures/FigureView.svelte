<!-- One picture at a given scale. If it is too large it scrolls in its frame, and follows what is lit. -->
<script lang="ts">
  import type { Snippet } from 'svelte'
  import type { Figure, Shown } from './figure'
  import Shapes from './Shapes.svelte'

  /** Wider names would hide too much of a phone's picture. */
  const WIDEST_MARGIN = 110
  /** In a very long diagram, text is drawn only within this distance of what is in view. */
  const NEAR = 2_500

  interface Props {
    figure: Figure
    shown: Shown
    scale: number
    /** What is laid over the picture. `Spot` puts it in its place. */
    over?: Snippet<[Figure]>
  }
  const { figure, shown, scale, over }: Props = $props()
  const { width, height, margin = 0 } = $derived(figure)
  const shapes = $derived(figure.draw(shown))
  let frame: HTMLElement
  let scrollLeft = $state(0)
  const viewedX = $derived(Math.round(scrollLeft / scale / 500) * 500)
  const near = $derived(
    shapes.filter((shape) => 'd' in shape || Math.abs(shape.x - viewedX) < NEAR),
  )

  const news = $derived([...shown.newArrows.map(({ to }) => to), ...shown.lit])
  const last = $derived(news.flatMap((id) => figure.places.get(id) ?? []).at(-1))

  $effect(() => {
    if (!last) return
    const [x, y] = [last.field.x * scale, last.target.y * scale]
    const { scrollLeft, scrollTop, clientWidth, clientHeight } = frame
    const edge = (last.field.width / 2 + margin) * scale
    if (x < scrollLeft + edge || x > scrollLeft + clientWidth - edge)
      frame.scrollLeft = x - clientWidth / 2
    if (y < scrollTop + 40 * scale || y > scrollTop + clientHeight - 40 * scale)
      frame.scrollTop = y - clientHeight / 2
  })
</script>

<!-- svelte-ignore a11y_no_noninteractive_tabindex -->
<div
  class="frame"
  role="group"
  aria-label="Picture"
  tabindex="0"
  style:scroll-padding-left="{margin * scale}px"
  bind:this={frame}
  onscroll={() => (scrollLeft = frame.scrollLeft)}
>
  <div class="figure" style:width="{width * scale}px" style:--scale={scale}>
    <svg viewBox="0 0 {width} {height}" role="img" aria-label={figure.description}>
      <Shapes shapes={near} />
    </svg>
    {@render over?.(figure)}
    {#if scrollLeft > 0 && margin > 0 && margin < WIDEST_MARGIN}
      <div class="names">
        <svg viewBox="0 0 {margin} {height}" width={margin * scale} aria-hidden="true">
          <Shapes shapes={shapes.filter((shape) => 'text' in shape && shape.x < margin)} />
        </svg>
      </div>
    {/if}
  </div>
</div>

<style>
  .frame {
    max-width: 100%;
    max-height: var(--frame-height, 75vh);
    overflow: auto;
    /* A shadow at each edge beyond which there is more. The covers scroll with the picture. */
    background:
      linear-gradient(to right, var(--surface) 50%, transparent) left / 2.5rem 100% no-repeat local,
      linear-gradient(to left, var(--surface) 50%, transparent) right / 2.5rem 100% no-repeat local,
      linear-gradient(to right, var(--line-medium), transparent) left / 0.9rem 100% no-repeat,
      linear-gradient(to left, var(--line-medium), transparent) right / 0.9rem 100% no-repeat,
      var(--surface);
  }
  .figure {
    position: relative;
  }
  svg {
    display: block;
    direction: ltr;
  }
  .names {
    position: absolute;
    inset: 0;
    pointer-events: none;
  }
  .names svg {
    position: sticky;
    left: 0;
    background: var(--surface);
    box-shadow: 2px 0 4px var(--line-medium);
  }
</style>
