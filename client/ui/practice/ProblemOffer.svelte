<!-- The end of a walk-through: a new problem on its subject. -->
<script lang="ts">
  import { KINDS } from '../../../shared/labs/problems'
  import type { Level } from '../../../shared/teaching/problems/kind'
  import { go, madeFragment } from './address'

  const { kind: id, level = 1 }: { kind: string; level?: Level } = $props()
  const kind = $derived(KINDS.find((one) => one.id === id))
</script>

{#if kind}
  <p class="callout accent row">
    <span class="grow">
      Now try one yourself. It is under <strong>Practice: {kind.title}</strong>.
    </span>
    <button onclick={() => go(madeFragment(kind, level))}>Try a problem</button>
  </p>
{/if}

<style>
  p {
    padding-block: 0.2em;
  }
</style>
