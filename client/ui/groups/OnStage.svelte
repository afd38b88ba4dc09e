<!-- Draws its children from the group on the projector, if there is one and no vote or slide is on. -->
<script lang="ts">
  import type { Snippet } from 'svelte'
  import { ShownPoll } from '../../../shared/teaching/votes/poll'
  import { stepOnWall } from '../lecture/places'
  import { usePageTab } from '../page-tab.svelte'
  import AsGuest from './AsGuest.svelte'
  import { followLesson } from './follow-lesson'
  import LessonInGroups from './LessonInGroups.svelte'

  const { children }: { children: Snippet } = $props()
  const tab = usePageTab()
  const { projected } = tab.world
  const guest = $derived(
    tab.classState(ShownPoll) || stepOnWall(tab) ? undefined : projected?.guest,
  )

  $effect(() => projected && followLesson(tab, projected))
</script>

{#if guest}
  {#key guest}<AsGuest {guest}>{@render children()}</AsGuest>{/key}
{:else}
  {@render children()}
{/if}
{#if tab.teachesGroups && !tab.onWall}<LessonInGroups onProjector />{/if}
