<script lang="ts">
  import { onDestroy, untrack, type Snippet } from 'svelte'
  import { ShownBeat } from '../../../shared/teaching/lessons/beat'
  import type { Visit } from '../../visit-group'
  import { provideTab } from '../kit'
  import { usePageTab } from '../page-tab.svelte'
  import { route } from '../route.svelte'
  import { GuestTab } from './guest-tab'

  const REFRESH_MS = 500

  const props: { guest: Visit; children: Snippet } = $props()
  const tab = new GuestTab(
    untrack(() => props.guest),
    usePageTab(),
  )
  provideTab(tab)
  onDestroy(tab.close)
  const lab = $derived(tab.classState(ShownBeat)?.lab ?? route.lab)
  $effect(() => {
    tab.member.room.statuses.watch(lab ?? null)
    void tab.refresh(lab)
    return tab.every(REFRESH_MS, () => void tab.refresh(lab))
  })
</script>

{@render props.children()}
