<!-- What a lesson asks of a class, put to one student who has every node to herself. -->
<script lang="ts">
  import { ShownBeat } from '../../../shared/teaching/lessons/beat'
  import { Button } from '../kit'
  import Decide from '../lesson/Decide.svelte'
  import LessonElsewhere from '../lesson/LessonElsewhere.svelte'
  import Prompt from '../lesson/Prompt.svelte'
  import { usePageTab } from '../page-tab.svelte'
  import { letterOf } from '../poll/letters'

  /** The lab that has a lesson on, if this page is another. */
  const { elsewhere }: { elsewhere?: string } = $props()
  const tab = usePageTab()
  const at = (id: string): typeof tab.cohort => tab.world.alone?.at(id) ?? tab.cohort
  // She has one vote, whichever node she acts as.
  const host = $derived(at(tab.host))
  const poll = $derived(tab.live(() => host.poll.shown()))
  const lesson = $derived(tab.classState(ShownBeat))

  async function findOut(): Promise<void> {
    if (!poll?.lab || lesson) return host.poll.dismiss()
    if (poll.phase !== 'closed') await host.poll.close()
    await host.lessons.present(poll.lab, poll.lesson)
  }
</script>

{#if elsewhere}<LessonElsewhere lab={elsewhere} />{/if}
{#if poll}
  <Prompt title="What do you expect?" topic={poll.question}>
    <p class="break" dir="auto"><strong>{poll.question}</strong></p>
    {#each poll.answers as answer, index (index)}
      <Button
        class={['item break', index === poll.own && 'primary']}
        aria-pressed={index === poll.own}
        disabled={poll.phase !== 'voting'}
        run={() => host.poll.vote(index)}
      >
        <strong>{letterOf(index)}</strong>
        <bdi>{answer}</bdi>
      </Button>
    {/each}
    <p>
      <Button class={[poll.own !== null && 'primary']} run={findOut}>
        {poll.lab ? 'Run the experiment' : 'Put it away'}
      </Button>
    </p>
  </Prompt>
{/if}
{#if lesson?.turn}
  {@const { number, role, button, tab: actor } = lesson.turn}
  <Prompt title="Your turn" topic={number}>
    <p>You are <strong>{tab.nameOf(actor)}</strong>{role ? ` (${role})` : ''}.</p>
    <Button class="primary" run={() => at(actor).lessons.act()}>{button}</Button>
  </Prompt>
{/if}
{#if lesson}<Decide />{/if}
