<!-- A beat's pictures, as large as their frame allows. On a phone they scroll, and follow what is new. -->
<script lang="ts">
  import type { Attachment } from 'svelte/attachments'
  import { shorten } from '../../../shared/helpers/wording'
  import type { Scene } from '../../../shared/teaching/lessons/beat'
  import { watchWidth } from '../kit'
  import { usePageTab } from '../page-tab.svelte'
  import { shownAfter } from '../practice/pictures/figure'
  import { figuresOf } from '../practice/pictures/lay-out'
  import Pictures from '../practice/pictures/Pictures.svelte'
  import MovingMessages from './MovingMessages.svelte'

  const LONGEST_NAME = 14
  /** The shape of a space-time diagram that has no frame to itself. */
  const NARROW = 1.3
  const FATES = { arrived: 'has arrived', waiting: 'is on its way', lost: 'is lost' }

  const { scene }: { scene: Scene } = $props()
  const tab = usePageTab()
  let frame = $state<{ width: number; height?: number }>({ width: 0 })

  function measure(element: HTMLElement): ReturnType<Attachment> {
    return watchWidth((width) => {
      const fills = tab.screen.getComputedStyle(element).position === 'absolute'
      frame = { width, height: fills ? element.clientHeight : undefined }
    })(element)
  }

  /** Ids may be names too, so they change along with the words. */
  function withoutHidden(key: string, value: unknown): unknown {
    if (typeof value !== 'string' || ['type', 'style', 'mark'].includes(key)) return value
    const shown = tab.hidden.sentence(value)
    return key === 'name' ? shorten(shown, LONGEST_NAME) : shown
  }

  // The scene is parsed anew at each redraw, but is laid out only when it differs.
  const json = $derived(JSON.stringify({ pictures: scene.pictures, drawings: scene.drawings }))
  const { pictures, drawings } = $derived(
    JSON.parse(json, withoutHidden) as Pick<Scene, 'pictures' | 'drawings'>,
  )
  const shape = $derived(
    frame.height && pictures.length === 1
      ? Math.floor((10 * frame.width) / frame.height) / 10
      : NARROW,
  )
  const figures = $derived(figuresOf({ pictures, steps: drawings }, shape))
  const shown = $derived(shownAfter(drawings))
</script>

<div style:--frame-height={frame.height ? `${frame.height}px` : 'none'} {@attach measure}>
  <Pictures {figures} {shown} height={frame.height} scales={[frame.height ? 0.5 : 0.75, 2.6]} every>
    {#snippet over(figure)}<MovingMessages {figure} {shown} />{/snippet}
  </Pictures>
  <p class="visually-hidden">
    {#each scene.arrows as { from, to, type, label, count, fate }, index (index)}
      {tab.hidden.sentence(label) || type} from {tab.nameOf(from)} to {tab.nameOf(to)}
      {count > 1 ? `, and ${count - 1} more like it,` : ''}
      {FATES[fate]}.
    {/each}
  </p>
</div>

<style>
  @media (min-width: 56.01rem) {
    div {
      position: absolute;
      inset: 0;
      display: grid;
      grid-template-columns: minmax(0, 1fr);
      align-items: center;
      overflow: auto;
    }
  }
</style>
