<!-- The step in type for the back row. In the teacher's own window it has two buttons, and no notes. -->
<script lang="ts">
  import { LECTURE_PAGE, type Shown } from '../../../shared/teaching/lectures/giving/shown'
  import { Button } from '../kit'
  import { usePageTab } from '../page-tab.svelte'
  import QrCode from '../room/QrCode.svelte'
  import LiveStep from './LiveStep.svelte'

  const { shown, invitation }: { shown: Shown; invitation?: string } = $props()
  const tab = usePageTab()
</script>

<div class="stage">
  <div class="step"><LiveStep {shown} /></div>
  <!-- The first step is on the wall while the class comes in. -->
  {#if invitation && shown.number === 1}<div class="join"><QrCode text={invitation} /></div>{/if}
</div>
<div class="row controls muted">
  {#if !tab.onWall}
    <a class="button small" href="#{LECTURE_PAGE}">Close</a>
    {#if tab.isTeacher}
      <Button class="small" data-repeats run={tab.cohort.lecture.back}>Back</Button>
      <Button class="small" data-repeats run={tab.cohort.lecture.next}>Next</Button>
    {/if}
  {/if}
  {shown.number} / {shown.steps}
</div>

<style>
  .stage {
    display: flex;
    flex: 1;
  }
  .join {
    align-self: center;
    width: min(20rem, 27vw);
  }
  .step {
    display: grid;
    flex: 1;
    grid-template-columns: minmax(0, 1fr);
    align-content: center;
    padding-inline: 2vw;
    font-size: calc(1.5 * var(--lesson-size));
    line-height: 1.3;
    --picture-most: 58vh;
  }
  .controls {
    position: fixed;
    right: 1.25rem;
    bottom: 0.2rem;
    z-index: 1;
    font-size: 0.85rem;
  }
</style>
