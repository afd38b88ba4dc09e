<!-- What the class is asking of this tab's person just now. It is shown on every page. -->
<script lang="ts">
  import { ShownBeat } from '../../../shared/teaching/lessons/beat'
  import { ShownPoll } from '../../../shared/teaching/votes/poll'
  import { Button } from '../kit'
  import { usePageTab } from '../page-tab.svelte'
  import Ballot from '../poll/Ballot.svelte'
  import PollBoard from '../poll/PollBoard.svelte'
  import Decide from './Decide.svelte'
  import LessonElsewhere from './LessonElsewhere.svelte'
  import Prompt from './Prompt.svelte'

  /** The lab that has a lesson on, if this page is another. */
  const { elsewhere }: { elsewhere?: string } = $props()
  const tab = usePageTab()
  const poll = $derived(tab.classState(ShownPoll))
  /** A lecture shows its own questions. */
  const asking = $derived(poll !== null && !poll.step)
  const isTeachers = $derived(tab.live(() => tab.member.room.settings.isImposed(ShownPoll)))
  const lesson = $derived(tab.classState(ShownBeat))
  const turn = $derived(lesson?.turn?.tab === tab.id ? lesson.turn : undefined)
</script>

{#if elsewhere}<LessonElsewhere lab={elsewhere} />{/if}
{#if asking}
  {#if tab.isHost && !isTeachers}<PollBoard />{/if}
  {#if !tab.isTeacher}<Ballot />{/if}
{/if}
{#if turn}
  <Prompt title="Your turn" topic={turn.number}>
    {#if turn.role}<p>Your role: <strong>{turn.role}</strong></p>{/if}
    <Button class="primary" run={tab.cohort.lessons.act}>{turn.button}</Button>
  </Prompt>
{/if}
{#if lesson}<Decide />{/if}
