<!-- The teacher's buttons for the lesson that the groups are playing. -->
<script lang="ts">
  import { groupToFollow } from '../../../shared/teaching/groups/overview'
  import { Button } from '../kit'
  import ByHandSwitches from '../lesson/ByHandSwitches.svelte'
  import CommonMistakes from '../lesson/CommonMistakes.svelte'
  import { usePageTab } from '../page-tab.svelte'

  /** `onProjector` leaves out what the projector shows already. */
  const { onProjector = false }: { onProjector?: boolean } = $props()
  const tab = usePageTab()
  const { host, lessons, poll } = tab.cohort
  const { beat, lesson } = $derived(
    groupToFollow(tab.live(host.overview), tab.world.projected?.group) ?? {
      beat: null,
      lesson: null,
    },
  )
</script>

{#if lesson && !tab.live(poll.shown)}
  <div class="callout row" class:onProjector role="group" aria-label="The lesson in the groups">
    {#if !onProjector}<div class="grow stack">
        <p>{beat}</p>
        <CommonMistakes />
      </div>{/if}
    {#if tab.course.lessonOf(lesson.lab, lesson.id).kind === 'by hand'}<ByHandSwitches />{/if}
    <div class="row">
      <Button run={lessons.stop}>Stop</Button>
      <Button run={lessons.back}>Back</Button>
      <Button class="primary" run={lessons.next}>Next</Button>
    </div>
  </div>
{/if}

<style>
  .stack {
    flex-basis: 20rem;
    gap: 0.25rem;
  }
  .onProjector {
    position: fixed;
    right: 0;
    bottom: 0;
    padding-block: 0.15rem;
    font-size: 14px;
  }
  .onProjector :global(button) {
    min-height: 1.6rem;
    padding-block: 0;
  }
</style>
