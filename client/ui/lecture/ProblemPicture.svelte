<!-- A problem's picture, after the first `count` steps of its working. -->
<script lang="ts">
  import type { Worked } from '../../../shared/teaching/problems/solve'
  import { watchWidth } from '../kit/width'
  import type { Figure } from '../practice/pictures/figure'
  import Pictures from '../practice/pictures/Pictures.svelte'
  import Prose from '../practice/Prose.svelte'
  import { shownAt } from '../practice/stepping'

  const { worked, figures, count }: { worked: Worked; figures: Figure[]; count: number } = $props()
  let height = $state(350)
</script>

<div class="gauge" {@attach watchWidth((now) => (height = now || height))}></div>
<Prose text={worked.text} />
<Pictures
  {figures}
  shown={shownAt(worked, count)}
  {height}
  scales={[0.7, Math.max(1.2, height / 170)]}
/>

<style>
  /* It gives the height that any other picture may have, in pixels. */
  .gauge {
    position: fixed;
    width: var(--picture-most, 22em);
  }
</style>
