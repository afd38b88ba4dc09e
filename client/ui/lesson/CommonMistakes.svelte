<!-- For the teacher: what most students got wrong in the latest lesson by hand, in all groups. -->
<script lang="ts">
  import { plural, useTab } from '../kit'

  const MOST_LISTED = 3

  const tab = useTab()
  const commonest = $derived(tab.live(tab.cohort.byHand.commonestMistakes).slice(0, MOST_LISTED))
</script>

{#if commonest.length > 0}
  <p>
    <strong>Commonest in the class:</strong>
    {commonest
      .map(({ mistake, students }) => `${mistake} (${plural(students, 'student')})`)
      .join('. ')}.
  </p>
{/if}

<style>
  p {
    font-size: max(0.85rem, 0.95em);
  }
</style>
