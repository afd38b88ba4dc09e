<script lang="ts">
  import { tick, untrack, type ComponentProps } from 'svelte'
  import { ShownLab } from '../../../shared/runtime/commands/host'
  import { EXERCISES, exerciseOf } from '../../../shared/labs/exercises'
  import {
    Assigned,
    ClassRun,
    OnTheWall,
    WORKSHOP,
  } from '../../../shared/teaching/workshop/live/options'
  import type { Failure } from '../../../shared/teaching/workshop/testing/result'
  import { Versions } from '../../kept/versions'
  import { prefer, preferences } from '../../storage'
  import { allowsWebAssembly, NO_WEBASSEMBLY } from '../../workshop/workers'
  import { Button, Card, Scroll } from '../kit'
  import { exerciseStep } from '../lecture/places'
  import TextView from '../lecture/TextView.svelte'
  import { usePageTab } from '../page-tab.svelte'
  import Listing from '../teach/Listing.svelte'
  import ClassCard from './ClassCard.svelte'
  import CodeCard from './CodeCard.svelte'
  import MarkingCard from './MarkingCard.svelte'
  import { helpFor } from './node-help'
  import ProgressCard from './ProgressCard.svelte'
  import Prose from './Prose.svelte'
  import StoryCard from './StoryCard.svelte'
  import { placeOf, remembered, tested } from './remembered'
  import TestsCard from './TestsCard.svelte'

  /** An exercise that a lecture sets. It is then the only one, and may have the teacher's starter. */
  const { set }: { set?: { exercise: string; starter?: string } } = $props()
  const tab = usePageTab()
  const student = tab.world.name ?? ''
  const place = placeOf(student)
  remembered.exercise ??= place.read()?.exercise
  remembered.call ??= place.read()?.call
  const opening =
    untrack(() => set?.exercise) ??
    remembered.exercise ??
    preferences().exercise ??
    untrack(() => tab.option(ClassRun))?.exercise
  let chosen = $state(EXERCISES.find(({ id }) => id === opening)?.id ?? 'broadcast')
  let source = $state('')
  let testsBox: HTMLElement
  let shown = $state.raw<Omit<ComponentProps<typeof StoryCard>, 'onclose'>>()
  const task = $derived(tab.live(() => exerciseStep(tab.cohort, chosen)))
  const starter = $derived(set?.exercise === chosen ? set.starter : task?.starter)
  const exercise = $derived(starter ? { ...exerciseOf(chosen), starter } : exerciseOf(chosen))
  const latest = $derived(tested.get(chosen))
  const stale = $derived(latest?.source !== source)
  const error = $derived(stale ? undefined : latest?.result.failures.find(({ line }) => line))
  const onWall = $derived(tab.option(OnTheWall))

  function choose(id: string): void {
    chosen = remembered.exercise = id
    shown = undefined
    prefer({ exercise: id })
    place.write({ version: 1, exercise: id, call: remembered.call })
  }

  $effect(() => {
    const [{ lab, call }, assigned] = [tab.classState(ShownLab), tab.option(Assigned)]
    // Another class counts its calls afresh, and gives her another seat.
    const thisCall = `${tab.member.roster.self.seat} ${call}`
    if (lab !== WORKSHOP || thisCall === remembered.call) return
    remembered.call = thisCall
    if (EXERCISES.some(({ id }) => id === assigned)) choose(assigned ?? '')
  })

  function test(): void {
    const { workshop } = tab.cohort
    if (workshop.testing()) return
    const [id, code] = [chosen, source]
    shown = undefined
    void tab.attempt(async () => {
      const result = await workshop.test(id, code)
      if (result.passed) new Versions(id, student).keep(code, 'passed')
      tested.set(id, { source: code, result })
      await tick()
      // Not if she has gone back to typing.
      if (code === source) showTests()
    })
    showTests()
  }

  /** On a phone, the tests are below the editor and off the screen. */
  function showTests(): void {
    testsBox?.scrollIntoView({ block: 'nearest' })
    testsBox?.querySelector('[data-status=fail]')?.scrollIntoView({ block: 'nearest' })
  }

  function show(failure?: Failure): void {
    const story = failure?.story ?? latest?.result.cost?.story
    shown = story && { story, failure }
  }
</script>

<header class="row">
  <h1>Workshop</h1>
  <select aria-label="Exercise" disabled={set !== undefined} bind:value={() => chosen, choose}>
    {#each EXERCISES as { id, title } (id)}<option value={id}>{title}</option>{/each}
  </select>
  {#if tab.isHost && !tab.world.alone}
    <Button class="small" run={() => tab.cohort.workshop.assign(chosen)}>Bring everyone</Button>
  {/if}
</header>
{#if !allowsWebAssembly()}<p class="callout warn" role="alert">{NO_WEBASSEMBLY}</p>{/if}
{#if onWall && !tab.isHost}
  <details class="more">
    <summary>The code on the wall, by <bdi>{tab.hidden.name(onWall.author)}</bdi></summary>
    <Scroll label="The code on the wall" height="60vh"><Listing code={onWall.source} /></Scroll>
  </details>
{/if}
<div class="bench">
  <div class="task">
    <Card title="The task">
      {#if task?.text.length}
        <div class="callout">
          <TextView text={task.text} pictures={tab.live(tab.cohort.lecture.pictures)} />
        </div>
      {/if}
      {#each exercise.task as text (text)}<p><Prose {text} /></p>{/each}
      <details class="small">
        <summary>What your code can use</summary>
        <p>
          Your function runs once at each node. Cohort calls the methods that it returns, and
          <code>onMessage(from, message)</code> for each message.
        </p>
        {#each helpFor(exercise) as { name, takes = '', does } (name)}
          <p><code>node.{name}{takes}</code> {does}</p>
        {/each}
      </details>
    </Card>
  </div>
  <div class="code">
    {#key exercise}
      <CodeCard {exercise} {error} ontest={test} onchange={(changed) => (source = changed)} />
    {/key}
  </div>
  <div class="tests" bind:this={testsBox}>
    <TestsCard {exercise} result={latest?.result} {source} {stale} onshow={show} />
  </div>
</div>
{#if shown}<StoryCard {...shown} onclose={() => (shown = undefined)} />{/if}
<ClassCard {exercise} {source} onchoose={choose} />
{#if tab.isHost && !tab.world.alone}{#key exercise}<ProgressCard {exercise} />{/key}{/if}
{#if (tab.isTeacher || tab.isHost) && !set}<MarkingCard
    exercise={exerciseOf(chosen)}
    lectureStarter={starter}
  />{/if}

<style>
  .bench {
    display: grid;
    grid-template: 'code task' auto 'code tests' 1fr / minmax(0, 3fr) minmax(0, 2fr);
    align-items: start;
    gap: 0.75rem;
  }
  .task {
    grid-area: task;
    font-size: 0.95rem;
  }
  .code {
    grid-area: code;
  }
  .tests {
    grid-area: tests;
    scroll-margin-top: 4rem;
  }
  details p {
    margin-top: 0.3rem;
  }
  @media (max-width: 66rem) {
    .bench {
      grid-template: 'task' 'code' 'tests' / minmax(0, 1fr);
    }
  }
</style>
