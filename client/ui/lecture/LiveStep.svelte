<!-- The step that the class is at. A student answers here. The wall and the teacher see how many have. -->
<script lang="ts">
  import { BEATS, type Shown } from '../../../shared/teaching/lectures/giving/shown'
  import { ShownPoll } from '../../../shared/teaching/votes/poll'
  import { usePageTab } from '../page-tab.svelte'
  import { countStudents } from '../poll/count-students'
  import AnswerList from '../practice/AnswerList.svelte'
  import { partsOf } from '../practice/parts'
  import StepView from '../practice/StepView.svelte'
  import Asleep from '../room/Asleep.svelte'
  import Answering from './Answering.svelte'
  import Choices from './Choices.svelte'
  import ClassAnswers from './ClassAnswers.svelte'
  import { placeOf } from './places'
  import Slide from './Slide.svelte'
  import { workedOf } from './worked-of'

  const { shown }: { shown: Shown } = $props()
  const tab = usePageTab()
  const { lecture, poll } = tab.cohort
  const { step, beat, problem, commonest, trouble } = $derived(shown)
  const pictures = $derived(tab.live(lecture.pictures))
  const vote = $derived(tab.live(() => (poll.shown()?.step === shown.number ? poll.shown() : null)))
  const typed = $derived(tab.live(lecture.answers))
  const source = $derived(step.kind === 'problem' ? step.problem : undefined)
  const worked = $derived(source === undefined ? undefined : workedOf(source))
  const count = $derived(problem ? Math.max(0, beat - BEATS.told) : 0)
  const working = $derived(worked?.steps[count - 1])
  const answers = $derived(!tab.isTeacher && !tab.onWall)
  const isOpen = $derived(problem ? beat === BEATS.asked : vote?.phase === 'voting')
  const answered = $derived(vote?.answered ?? typed.answered)
  const isSecond = $derived((tab.classState(ShownPoll)?.tallies.length ?? 0) > 0)
  const choose = (answer: number): void => void tab.attempt(() => poll.vote(answer))
</script>

{#snippet status()}
  {#if vote?.phase === 'discussing'}
    <p class="callout accent" role="status">
      <strong>Find someone who chose differently, and try to convince each other.</strong>
    </p>
  {:else if isOpen && tab.isTeacher}
    <p class="callout accent" role="status">
      {problem ? 'Answer' : isSecond ? 'Vote again' : 'Vote by yourself'} on your screen.
      <strong>{answered} of {Math.max(countStudents(tab), answered)} have answered.</strong>
      {#if problem && typed.finished < answered}{typed.finished} in full.{/if}
      {#if tab.isHost}<Asleep />{/if}
    </p>
  {:else if isOpen && vote}
    <p class="small muted" role="status">
      {#if vote.own !== null}Your vote is in. You can change it until the vote ends.
      {:else if isSecond}Vote again.
      {:else}The class sees only the totals.{/if}
    </p>
  {/if}
{/snippet}

{#snippet rest()}
  {#if step.kind === 'question'}
    <Choices
      {step}
      {pictures}
      revealed
      own={answers ? vote?.own : null}
      tallies={vote?.tallies}
      onchoose={answers && isOpen ? choose : undefined}
    />
  {:else if worked && working}
    <div class="working" role="status" aria-label="Working">
      <p class="muted">Step {count} of {worked.steps.length}</p>
      <StepView step={working} />
    </div>
  {:else if worked && commonest}
    <ClassAnswers {worked} {commonest} revealed={count > 0} own={typed.own} />
  {:else if worked && answers && isOpen}
    {#key problem?.ballot}<Answering {worked} />{/key}
  {:else if worked}
    <AnswerList parts={partsOf(worked)} count={0} />
  {:else}
    {@const place = placeOf(step, tab.course)}
    <p class="callout accent">
      {#if place?.page && !tab.onWall}<a href="#{place.page}">
          {place.title}
        </a>{:else}{place?.title}{/if}
    </p>
    {#if trouble}<p class="callout warn" role="status">It could not begin. {trouble}</p>{/if}
  {/if}
{/snippet}

<section aria-label="Step" data-step={shown.number} data-kind={step.kind} data-beat={beat}>
  <Slide {step} {pictures} {count} children={step.kind === 'slide' ? undefined : rest} />
  {@render status()}
</section>

<style>
  section {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 0.6em;
  }
  .callout {
    padding-block: 0.3em;
    font-size: 0.85em;
  }
</style>
