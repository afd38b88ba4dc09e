<script lang="ts">
  import Checks from './Checks.svelte'
  import { useTab } from './kit'
  import { showEvents } from './route.svelte'

  /** `failed` picks only the checks that have failed, or only the rest. `among` picks by id. */
  const { lab, failed, among = [] }: { lab: string; failed?: boolean; among?: string[] } = $props()
  const tab = useTab()
  // A failure in another lab is told on its own page, and marked in the navigation.
  const checks = $derived(
    tab
      .live(() => tab.cohort.room.checks())
      .filter((check) => check.lab === lab && (among.length === 0 || among.includes(check.id)))
      .filter(({ status }) => failed === undefined || failed === (status === 'fail')),
  )
</script>

{#if checks.length > 0}<Checks {checks} onshow={tab.onWall ? undefined : showEvents} />{/if}
