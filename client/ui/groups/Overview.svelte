<!-- The teacher's view of the groups, with what can be done to one of them or to a student. -->
<script lang="ts">
  import { Button, Card, plural } from '../kit'
  import { usePageTab } from '../page-tab.svelte'
  import { useProjectorWindow } from '../projector/projector-window.svelte'
  import { goTo, route } from '../route.svelte'
  import GroupMessages from './GroupMessages.svelte'
  import GroupTiles from './GroupTiles.svelte'
  import StudentControls from './StudentControls.svelte'

  const tab = usePageTab()
  const projector = useProjectorWindow()
  const { projected } = tab.world
  const onWall = $derived(projected?.guest?.cohort.room.group())
  let chosen = $state<string>()

  async function project(group: string, lab: string | null | undefined): Promise<void> {
    await projected?.show(group)
    route.lab = lab ?? route.lab
    if (!projector?.isOpen) goTo('projector')
  }

  function takeOff(): void {
    if (!projected) return
    projected.declined = tab.cohort.host.overview().some(({ lesson }) => lesson)
    projected.close()
  }
</script>

<Card title="Every group" wide>
  {#snippet actions()}<span class="badge">{plural(tab.studentsInGroups, 'student')}</span>{/snippet}
  <GroupTiles>
    {#snippet details({ group, students, beat, problem })}
      {#if problem}<p class="small attention">{problem}</p>{:else if beat}<p class="small muted">
          {beat}
        </p>{/if}
      <p class="row names">
        {#each students as { seat, name, passed } (seat)}
          <button
            class="small"
            aria-expanded={chosen === seat}
            title={passed.length > 0 ? `Passed: ${passed.join(', ')}` : undefined}
            onclick={() => (chosen = chosen === seat ? undefined : seat)}
          >
            <bdi>{name}</bdi>{#if passed.length > 0}<span class="badge good">
                {passed.length} passed
              </span>{/if}
          </button>
        {/each}
      </p>
      {#each students.filter(({ seat }) => seat === chosen) as student (student.seat)}
        <StudentControls {...student} {group} />
      {/each}
      {#if onWall === group && projected?.guest}
        {#key projected.guest}<GroupMessages feed={projected.guest.member.room.feed} />{/key}
      {/if}
      <p>
        {#if onWall === group}
          <button class="small" onclick={takeOff}> Take off the projector </button>
        {:else}
          {@const lab = students.find((student) => student.lab)?.lab}
          <Button class="small" run={() => project(group, lab)}>Put on the projector</Button>
        {/if}
      </p>
    {/snippet}
  </GroupTiles>
  <p class="small muted">
    Press a name to move, mute or remove that student. You can hide the messages of the group that
    is on the projector. Your own tab is in no group, so the rest of this page shows it alone.
  </p>
</Card>

<style>
  .names {
    gap: 0.25rem;
  }
  .badge {
    margin-left: 0.3rem;
  }
</style>
