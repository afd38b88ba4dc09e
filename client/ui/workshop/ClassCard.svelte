<!-- Loading your code into your tab, and the run that the tabs have together. -->
<script lang="ts">
  import { EXERCISES } from '../../../shared/labs/exercises'
  import type { Exercise } from '../../../shared/teaching/workshop/exercises/exercise'
  import { ClassRun, WORKSHOP } from '../../../shared/teaching/workshop/live/options'
  import { student } from '../../../shared/teaching/workshop/live/student'
  import { Button, Card, MessageCounts, More } from '../kit'
  import { usePageTab } from '../page-tab.svelte'
  import LabChecks from '../LabChecks.svelte'
  import MyFaults from '../room/MyFaults.svelte'
  import PaceCard from '../teach/PaceCard.svelte'
  import MyNode from './MyNode.svelte'
  import NotJudged from './NotJudged.svelte'
  import Prose from './Prose.svelte'
  import RunTable from './RunTable.svelte'

  interface Props {
    exercise: Exercise
    source: string
    onchoose: (exercise: string) => void
  }
  const { exercise, source, onchoose }: Props = $props()
  const tab = usePageTab()
  const { workshop } = tab.cohort
  const loaded = $derived(tab.read(student).work.loaded[exercise.id])
  const plan = $derived(tab.option(ClassRun))
  const running = $derived(EXERCISES.find(({ id }) => id === plan?.exercise))
  const watching = $derived(tab.members.filter((id) => !plan?.members.includes(id)))
  const missing = $derived(plan?.members.filter((id) => !tab.members.includes(id)) ?? [])
</script>

<Card title="Run with the class">
  {#snippet actions()}
    {#if tab.isHost}
      {#if plan}<Button run={workshop.stop}>End the run</Button>{/if}
      {#if plan?.code && running === exercise}
        <Button run={() => workshop.start(exercise.id)}>Start with everyone’s own code</Button>
      {/if}
      {#if running === exercise}
        <Button run={() => workshop.start(exercise.id, { code: plan?.code })}>Start again</Button>
      {:else}
        <Button run={() => workshop.start(exercise.id)}>Start “{exercise.title}”</Button>
      {/if}
    {/if}
  {/snippet}
  <p class="small">So that everyone’s code fits together, use these messages:</p>
  <ul class="small">
    {#each exercise.statedMessages as text (text)}<li><Prose {text} /></li>{/each}
  </ul>
  {#if tab.world.invitation}
    <p class="row">
      <Button disabled={loaded === source} run={() => workshop.load(exercise.id, source)}>
        Load my code
      </Button>
      {#if loaded !== undefined}
        <Button run={() => workshop.load(exercise.id, null)}>Unload</Button>
      {/if}
      <span class="small" role="status">
        {#if loaded === undefined}
          With no code loaded, your tab runs {exercise.textbookName}.
        {:else}
          {loaded === source ? 'Your code' : 'An earlier version of your code'} is loaded. Your tab runs
          it each time that the host starts a run.
        {/if}
      </span>
    </p>
  {:else}
    <p class="small muted">
      Simulated nodes run the textbook file. Your code runs in the tests, and in class.
    </p>
  {/if}
  {#if plan && running}
    <h3>
      The class is running “{running.title}”{#if plan.code}, with the code of
        <bdi>{tab.hidden.name(plan.code.author)}</bdi> on every tab{/if}
    </h3>
    {#if running !== exercise}
      <p><button class="small" onclick={() => onchoose(running.id)}>Open that exercise</button></p>
    {/if}
    {#if missing.length > 0}
      <p class="callout warn small">
        Out of reach: {tab.namesOf(missing, 5)}. {running.unreliable
          ? 'What is sent to them meanwhile is lost.'
          : 'The others may wait for ever, until the host starts again.'}
      </p>
    {/if}
    {#if watching.length > 0}
      <p class="callout small">Watching until the host starts again: {tab.namesOf(watching, 5)}.</p>
    {/if}
    <MyNode exercise={running} />
    <LabChecks lab={WORKSHOP} />
    <NotJudged exercise={running} />
    <RunTable {plan} />
    <p class="small muted">The nodes are listed from the lowest id to the highest.</p>
    <MessageCounts algorithm={WORKSHOP} />
    <More title={tab.isHost ? 'Faults and pace' : 'Faults'}>
      <MyFaults />
      {#if tab.isHost}<PaceCard />{/if}
    </More>
  {:else}
    <p class="small muted">No run is on. {tab.isHost ? '' : 'The host starts one.'}</p>
  {/if}
</Card>

<style>
  ul {
    margin: 0;
    padding-left: 1.2rem;
  }
</style>
