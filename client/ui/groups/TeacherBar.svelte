<!-- On each of the teacher's pages while the class is in groups. It has the lesson's buttons. -->
<script lang="ts">
  import { plural, useTab } from '../kit'
  import LessonInGroups from './LessonInGroups.svelte'

  const { onRoomPage }: { onRoomPage: boolean } = $props()
  const tab = useTab()
  const { host } = tab.cohort
  const groups = $derived(tab.live(host.overview))
  const hands = $derived(
    groups.flatMap(({ students }) => students).filter(({ hand }) => hand).length,
  )
  const problem = $derived(groups.find((group) => group.problem))
</script>

{#if !onRoomPage}
  <p class="callout accent" role="status">
    <strong>The class is in {plural(groups.length, 'group')},</strong> and this tab is in none.
    {#if hands > 0}{plural(hands, 'hand')} raised.{/if}
    {#if problem}Group {problem.group}: {problem.problem}{/if}
    <a href="#room">See the groups</a>
  </p>
{/if}
<LessonInGroups />
