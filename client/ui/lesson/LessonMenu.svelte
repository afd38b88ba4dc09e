<script lang="ts">
  import { Button, Card } from '../kit'
  import { usePageTab } from '../page-tab.svelte'
  import OwnQuestion from '../poll/OwnQuestion.svelte'
  import CommonMistakes from './CommonMistakes.svelte'

  const KINDS = ['walk-through', 'experiment', 'by hand']

  const { lab }: { lab: string } = $props()
  const tab = usePageTab()
  const lessons = $derived(
    KINDS.flatMap((kind) =>
      tab.course.lessons.filter((lesson) => lesson.lab === lab && lesson.kind === kind),
    ),
  )
  const examples = $derived(tab.course.examples.filter((example) => example.lab === lab))
  const asleep = $derived(tab.live(() => tab.cohort.room.asleep().length))
  const target = tab.world.invitation ? '_blank' : undefined
</script>

<Card title="Lessons">
  {#each lessons as { id, title, kind, tabs, question } (id)}
    {@const tooFew = !tab.teachesGroups && tab.everyone.length + asleep < tabs}
    <div class="row" role="group" aria-label={title}>
      <span class="grow">
        <strong>{title}</strong>
        <span class="badge">{kind}</span>
        {#if tooFew}<span class="small muted">It takes {tabs} tabs.</span>{/if}
      </span>
      {#if tab.isHost}
        {#if question}
          <Button class="small" run={() => tab.cohort.poll.open(lab, id)}>
            Only ask its question
          </Button>
        {/if}
        <Button
          class="small primary"
          disabled={tooFew}
          run={() => tab.cohort.lessons.present(lab, id)}
        >
          Start
        </Button>
      {/if}
      {#if target && (tooFew || !tab.isHost)}
        <a
          class="button small"
          href="?sandbox=1&nodes=5&lesson={lab}/{id}#{lab}"
          {target}
          rel="noopener"
        >
          Go through it in the sandbox
        </a>
      {/if}
    </div>
  {:else}
    <p class="muted">Choose a lab to see its lessons.</p>
  {/each}
  {#if tab.world.alone}
    <p class="small"><a href="?study">Study</a> lists the lessons of every lab.</p>
  {:else if tab.isHost && lessons.length > 0}
    <p class="small muted">
      A lesson goes on every screen, lifts all faults and resets this lab. Move through it with a
      clicker, or with the arrow keys.
    </p>
  {/if}
  {#if tab.isHost}<CommonMistakes />{/if}
  {#if examples.length > 0}
    <div class="row small">
      <strong>From the textbook, simulated:</strong>
      {#each examples as { id, title } (id)}
        <a class="button small" href="?sandbox=1&example={id}#{lab}" {target} rel="noopener">
          {title}
        </a>
      {/each}
    </div>
  {/if}
  {#if tab.isHost && !tab.world.alone}<OwnQuestion />{/if}
</Card>
