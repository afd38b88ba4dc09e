<!-- Every tab's account. Those in the middle of a transfer come first. -->
<script lang="ts">
  import type { Report } from '../../../shared/labs/transactions/report'
  import { transactions } from '../../../shared/labs/transactions/transactions'
  import { Scroll, useTab } from '../../ui/kit'
  import Party from './Party.svelte'

  const MOST_DETAILED = 9

  const { height = 'none' }: { height?: string } = $props()
  const tab = useTab()
  const isBusy = ({ crashed, crashAt, doubts, rounds }: Report): boolean =>
    crashed || crashAt !== null || doubts.length + rounds.length > 0
  const parties = $derived([...tab.reports(transactions)])
  const many = $derived(parties.length > MOST_DETAILED)
  const isDetailed = ([id, report]: (typeof parties)[number]): boolean =>
    !many || isBusy(report) || (id === tab.id && !tab.onWall)
</script>

<Scroll label="Accounts" {height}>
  <div class="stack">
    {#each [true, false] as detailed (detailed)}
      {@const some = parties.filter((party) => isDetailed(party) === detailed)}
      {#if some.length > 0}
        <div class="tiles" class:detailed>
          {#each some as [id, report] (id)}<Party {id} {report} brief={!detailed} />{/each}
        </div>
      {/if}
    {/each}
  </div>
</Scroll>
{#if parties.some(([, { log }]) => log.length > 0)}
  <p class="small muted key">
    A transfer goes by its coordinator’s name and a number. Boxes: what each tab has logged about
    it.
  </p>
{/if}

<style>
  .stack,
  .tiles {
    --tile: 9rem;
    gap: 0.4rem;
  }
  .detailed {
    --tile: 15rem;
  }
  .key {
    margin-top: 0.4rem;
  }
</style>
