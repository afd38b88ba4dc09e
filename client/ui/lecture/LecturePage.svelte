<!-- The present step. The teacher also has the notes and the next step, which the wall never shows. -->
<script lang="ts">
  import { ShownStep } from '../../../shared/teaching/lectures/giving/shown'
  import { Button, Card } from '../kit'
  import { usePageTab } from '../page-tab.svelte'
  import { useProjectorWindow } from '../projector/projector-window.svelte'
  import Invitation from '../room/Invitation.svelte'
  import TakeHome from '../study/TakeHome.svelte'
  import Controls from './Controls.svelte'
  import LiveStep from './LiveStep.svelte'
  import Notes from './Notes.svelte'
  import RecordCard from './RecordCard.svelte'
  import StepPreview from './StepPreview.svelte'

  const AGAIN: Record<string, string> = {
    question: 'Ask it afresh',
    problem: 'Ask it afresh',
    lesson: 'Play the lesson',
  }

  const tab = usePageTab()
  const { room, invitation } = tab.world
  const projector = useProjectorWindow()
  const { lecture } = tab.cohort
  const shown = $derived(tab.classState(ShownStep))
  const whole = $derived(tab.isTeacher ? tab.live(lecture.whole) : null)
  const number = $derived(shown?.number ?? 1)
  const [step, next] = $derived(whole?.steps.slice(number - 1) ?? [])

  $effect(() => {
    void number
    scrollTo(0, 0)
  })
</script>

{#if shown}
  <header class="row small muted">
    <h1 class="grow ellipsis" dir="auto">{shown.title}</h1>
    {#if tab.isTeacher && !shown.ended}
      {#if projector && !projector.isOpen}
        <button class="small" onclick={() => projector.open()}>Open the projector window</button>
      {/if}
      {#if step && AGAIN[step.kind]}
        <Button class="small" run={lecture.again}>{AGAIN[step.kind]}</Button>
      {/if}
      <Button class="small" run={lecture.end}>End the lecture</Button>
    {:else if !shown.ended}{number} / {shown.steps}{/if}
  </header>
  {#if shown.ended}
    <p class="empty">The lecture has ended.</p>
  {:else}
    {#if tab.isTeacher}<Controls {shown} />{/if}
    <div class:desk={step}>
      <div class="stack">
        <div class="step" class:own={!tab.isTeacher}><LiveStep {shown} /></div>
        {#if step && number === 1 && invitation}<Invitation {room} {invitation} />{/if}
      </div>
      {#if whole && step}
        <div class="stack">
          <Card title="Your notes">
            <Notes {step} />
            <p class="small muted">Only this screen shows them, and the next step.</p>
          </Card>
          <Card title="Next step">
            {#if next}<div class="next"><StepPreview step={next} pictures={whole.pictures} /></div>
            {:else}<p class="muted">This is the last step.</p>{/if}
          </Card>
        </div>
      {/if}
    </div>
  {/if}
{/if}
{#if tab.isTeacher}<RecordCard />{:else}<TakeHome />{/if}

<style>
  h1 {
    font-size: 1em;
    letter-spacing: 0;
  }
  .step {
    padding: 1rem;
    border: 1px solid var(--line);
    border-radius: var(--radius);
    background: var(--surface);
    font-size: 1.05rem;
  }
  .desk {
    display: grid;
    align-items: start;
    gap: 0.75rem;
  }
  .next {
    font-size: 0.8rem;
  }
  @media (min-width: 56rem) {
    .desk {
      grid-template-columns: minmax(0, 5fr) minmax(0, 3fr);
    }
    .own {
      padding: 2rem;
      font-size: 1.3rem;
    }
  }
</style>
