import { untrack } from 'svelte'
import { gps } from '../../../shared/algorithms/position/gps'
import { useTab } from '../../ui/kit/tab.svelte'

/** Listens once when the component appears, and again when a reset has replaced the process. */
export function keepListening(): void {
  const tab = useTab()
  const process = $derived(tab.live(() => tab.member.read(gps)))
  $effect(() => {
    if (process && !tab.member.paused) untrack(() => tab.attempt(tab.cohort.gps.listen))
  })
}
