<!-- The lecture, on every page but its own. -->
<script lang="ts">
  import { LECTURE_PAGE, type Shown } from '../../../shared/teaching/lectures/giving/shown'
  import { usePageTab } from '../page-tab.svelte'
  import TakeHome from '../study/TakeHome.svelte'
  import Controls from './Controls.svelte'
  import Notes from './Notes.svelte'
  import StepWords from './StepWords.svelte'

  const { shown, page }: { shown: Shown; page: string } = $props()
  const tab = usePageTab()
  const steps = $derived(tab.isTeacher ? tab.live(tab.cohort.lecture.whole)?.steps : undefined)
  const [step, next] = $derived(steps?.slice(shown.number - 1) ?? [])
</script>

{#if tab.isTeacher}
  <section class="callout stack" aria-label="Only you see this">
    <Controls {shown} />
    {#if step}<Notes {step} />{/if}
    <p class="small muted">
      {next ? `Next step: ${next.title} (${next.kind}).` : steps ? 'This is the last step.' : ''}
      <a href="#{LECTURE_PAGE}">Open the lecture’s page</a>
    </p>
  </section>
{:else if ['slide', 'question', 'problem'].includes(shown.step.kind)}
  <p class="callout accent" role="status">
    The lecture is at a {shown.step.kind}: <a href="#{LECTURE_PAGE}">{shown.step.title}</a>
  </p>
{:else if shown.number === shown.steps && shown.step.kind !== 'lesson'}
  <TakeHome />
{/if}
<StepWords lab={page} />
