<!-- For the host: who has passed which test, and a student's code. -->
<script lang="ts">
  import type { PeerId } from '../../../shared/protocol/basics'
  import type { Exercise } from '../../../shared/teaching/workshop/exercises/exercise'
  import { OnTheWall, type StudentCode } from '../../../shared/teaching/workshop/live/options'
  import { testsOf } from '../../../shared/teaching/workshop/testing/verdict'
  import { Button, Card, Peer, Scroll, Table } from '../kit'
  import { usePageTab } from '../page-tab.svelte'
  import Listing from '../teach/Listing.svelte'

  const { exercise }: { exercise: Exercise } = $props()
  const tab = usePageTab()
  const { workshop } = tab.cohort
  const { roster } = tab.member
  const tests = $derived(testsOf(exercise))
  const rows = $derived(
    [...tab.reports(tab.course.workshop.liveRun)].map(([id, { passed, loaded, outdated }]) => ({
      id,
      passed: passed[exercise.id],
      loaded: loaded.includes(exercise.id),
      outdated: outdated.includes(exercise.id),
      person: roster.personOf(id),
    })),
  )
  const teacher = $derived(rows.find(({ id }) => roster.profile(id)?.teacher)?.person)
  /** A person may have several tabs. */
  const studentsIn = (some: typeof rows): number =>
    new Set(some.map(({ person }) => person).filter((person) => person !== teacher)).size
  const finished = $derived(
    studentsIn(rows.filter(({ passed }) => passed?.length === tests.length)),
  )
  const onWall = $derived(tab.option(OnTheWall))
  let reading = $state.raw<StudentCode>()

  const read = (id: PeerId): Promise<boolean> =>
    tab.attempt(async () => (reading = await workshop.codeOf(id, exercise.id)))
</script>

<Card title="Who has passed">
  {#snippet actions()}
    <span class="badge">{finished} of {studentsIn(rows)} passed all</span>
    {#if onWall}
      <Button class="small" run={() => workshop.show(null)}>Take the code off the wall</Button>
    {/if}
  {/snippet}
  <Table
    label="Each tab’s latest test"
    columns={['Tab', ...tests.map(({ title }) => title), 'Code']}
    height="60vh"
    small
  >
    {#each rows as { id, passed, loaded, outdated, person } (id)}
      <tr>
        <th scope="row">
          <Peer {id} />
          {#if person === teacher}<span class="muted">not counted</span>{/if}
        </th>
        {#each tests as test (test.id)}
          <td>
            {#if passed?.includes(test.id)}<span class="badge good">✓ passed</span>
            {:else if passed}<span class="badge bad">not passed</span>
            {:else}<span class="muted">–</span>{/if}
          </td>
        {/each}
        <td>
          {#if passed || loaded}<button class="small" onclick={() => read(id)}>Read</button>{/if}
          {#if outdated}<span class="badge warn">other code is loaded</span>
          {:else if loaded}<span class="badge">loaded</span>{/if}
        </td>
      </tr>
    {/each}
  </Table>
  <p class="small muted">
    Each tab reports on the code that it last tested or loaded. A dash means that this code is
    untested.
  </p>
  {#if reading}
    {@const code = reading}
    <div class="row">
      <h3 class="grow">By <bdi>{tab.hidden.name(code.author)}</bdi></h3>
      <Button run={() => workshop.show(code)}>Put it on the wall</Button>
      {#if tab.world.invitation}
        <Button run={() => workshop.start(code.exercise, { code })}>Run it on every tab</Button>
      {/if}
      <button class="quiet" onclick={() => (reading = undefined)}>Close</button>
    </div>
    <Scroll label="The student’s code" height="60vh"><Listing code={code.source} /></Scroll>
  {/if}
</Card>
