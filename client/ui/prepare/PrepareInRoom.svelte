<!-- Prepare as a page of the teacher's room. With `brief`, just the lecture of `--lecture`. -->
<script lang="ts">
  import { useTab } from '../kit'
  import { give, type Written } from './offers'
  import Offers from './Offers.svelte'
  import Prepare from './Prepare.svelte'

  const { brief = false }: { brief?: boolean } = $props()
  const tab = useTab()
  const ongive = (written: Written): Promise<unknown> => give(tab.cohort, written)
</script>

{#if brief}
  <Offers {ongive} brief />
{:else}
  <Prepare {ongive} giving="Give shows the lecture’s first step on every screen of this room." />
{/if}
