<script lang="ts">
  import { Recording } from '../../../shared/teaching/lectures/giving/shown'
  import { usePageTab } from '../page-tab.svelte'

  const tab = usePageTab()
</script>

{#if tab.classState(Recording) && !tab.isTeacher}
  <p class="callout warn small" role="status">
    <strong>The teacher is keeping a record</strong> under your name: that you came, your votes and answers,
    your decisions in lessons, and the exercises that you pass.
  </p>
{/if}
