<!-- What a problem gives, and none of its working. -->
<script lang="ts">
  import { KINDS } from '../../../shared/labs/problems'
  import { solve } from '../../../shared/teaching/problems/solve'
  import { figuresOf } from '../practice/pictures/lay-out'
  import Pictures from '../practice/pictures/Pictures.svelte'
  import Prose from '../practice/Prose.svelte'
  import { shownAt } from '../practice/stepping'

  const props: { source: string } = $props()
  const source = $derived(props.source)
  const worked = $derived(solve(KINDS, source, { needsNoAsk: true }))
  const figures = $derived(figuresOf(worked))
  let emPx = $state(16)
</script>

<div class="em" bind:clientHeight={emPx}></div>
<Prose text={worked.text} />
<Pictures {figures} shown={shownAt(worked, 0)} height={emPx * 17} scales={[0.7, emPx / 12]} />

<style>
  /* It measures the type, which the picture is to match. */
  .em {
    position: absolute;
    height: 1em;
  }
</style>
