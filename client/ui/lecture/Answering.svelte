<!-- A student's answers to the problem on the screens. They are sent as they are typed. -->
<script lang="ts">
  import { onDestroy } from 'svelte'
  import { causeOf } from '../../../shared/protocol/decode'
  import { tidied } from '../../../shared/teaching/problems/marking'
  import type { Question } from '../../../shared/teaching/problems/sheet'
  import type { Worked } from '../../../shared/teaching/problems/solve'
  import { useTab } from '../kit'
  import AnswerInput from '../practice/AnswerInput.svelte'
  import { afterTap, pickedIn } from '../practice/picking'
  import { figuresOf } from '../practice/pictures/lay-out'

  const PAUSE_MS = 1_000
  const MOST_OPTIONS = 16

  const { worked }: { worked: Worked } = $props()
  const tab = useTab()
  const { lecture } = tab.cohort
  const sent = $derived(tab.live(() => lecture.answers().own))
  const lanes = $derived(figuresOf(worked).find((figure) => figure.lanes)?.lanes)
  /** What has been typed here and is not yet sent. */
  let unsent = $state.raw<string[]>()
  let editing = $state<number>()
  let timer: number | undefined
  const texts = $derived(worked.questions.map((_, index) => (unsent ?? sent)?.[index] ?? ''))
  const blanks = $derived(texts.filter((text) => !text.trim()).length)

  function type(index: number, text: string): void {
    unsent = texts.with(index, text)
    clearTimeout(timer)
    timer = window.setTimeout(send, PAUSE_MS)
  }

  function send(): void {
    clearTimeout(timer)
    const typed = unsent
    if (typed) void tab.attempt(() => lecture.answer(typed))
  }

  $effect(() => {
    if (String(unsent) === String(sent)) unsent = undefined
  })
  onDestroy(() => clearTimeout(timer))

  function doubtAbout({ form, answer }: Question, text: string): string | undefined {
    try {
      return void (tidied(text) && form.read(tidied(text), answer))
    } catch (error) {
      return causeOf(error)
    }
  }
</script>

<!-- Before the tab stands down, since a phone that locks sends nothing after that. -->
<svelte:window onvisibilitychangecapture={send} />

<form
  class="stack"
  aria-label="Your answers"
  onsubmit={(event) => (event.preventDefault(), send())}
>
  {#each worked.questions as question, index (index)}
    {@const { form, prompt } = question}
    {@const text = texts[index] ?? ''}
    {@const doubt = editing === index ? undefined : doubtAbout(question, text)}
    <label class="field">
      <span class="prompt">{prompt}</span>
      <AnswerInput
        value={text}
        placeholder={form.example?.replace(/^(?=[^a-z]*$)/, 'like ')}
        verdict={doubt ? 'unreadable' : 'blank'}
        ontype={(typed) => ((editing = index), type(index, typed))}
        oncheck={() => ((editing = undefined), send())}
      />
    </label>
    {#if form.options && form.options.length <= MOST_OPTIONS}
      {@const picked = pickedIn(text, form)}
      <div class="row" role="group" aria-label="Choices">
        {#each form.options as name (name)}
          <button
            type="button"
            data-repeats
            class:primary={picked.includes(name)}
            aria-pressed={picked.includes(name)}
            onclick={() => type(index, afterTap(picked, name, form, lanes).join(', '))}
          >
            {name}
          </button>
        {/each}
      </div>
    {/if}
    {#if doubt}<p class="callout warn small">Not understood. {doubt}</p>{/if}
  {/each}
  <div class="row">
    <button class:primary={!sent || unsent}>Send</button>
    <p class="grow small muted" role="status">
      {#if unsent || blanks === texts.length}You can change your answers until the problem is
        closed.
      {:else if blanks > 0}Sent, with {blanks} still blank.
      {:else}Your answers are in. You can still change them.{/if}
    </p>
  </div>
</form>

<style>
  .prompt {
    color: var(--text);
    font-size: 1rem;
  }
</style>
