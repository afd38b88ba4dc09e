<!-- A student answers a problem, one part at a time, with marks and hints. -->
<script lang="ts">
  import { tick, untrack } from 'svelte'
  import { hintsFor } from '../../../shared/teaching/problems/marking'
  import type { Drawing } from '../../../shared/teaching/problems/picture'
  import type { Worked } from '../../../shared/teaching/problems/solve'
  import AnswerInput from './AnswerInput.svelte'
  import AnswerPicture from './AnswerPicture.svelte'
  import type { Answers } from './answers.svelte'
  import Feedback from './Feedback.svelte'
  import PartButtons from './PartButtons.svelte'
  import { partsOf, type Part } from './parts'
  import { afterTap, pickedIn } from './picking'
  import { shownAfter, type Figure } from './pictures/figure'
  import StepView from './StepView.svelte'

  type Asked = Part['questions'][number]
  const HOW = {
    text: 'Type each answer in its box in the picture, and press Enter.',
    one: 'Tap your answer, or type it.',
    set: 'Tap each of them, or type them, and then press Check. If there is none, type “none”.',
    sequence:
      'Tap them in order, or type them, and then press Check. If there is none, type “none”.',
    cut: 'Drag the handles, tap the last events or type them, and then press Check.',
  }

  interface Props {
    worked: Worked
    figures: Figure[]
    answers: Answers
    /** Whether the page has the button Another. */
    hasAnother?: boolean
  }
  const { worked, figures, answers, hasAnother = false }: Props = $props()
  const id = $props.id()
  const parts = $derived(partsOf(worked))
  const marks = $derived(answers.marks)
  const isOpen = ({ index }: Asked): boolean => marks[index]?.verdict !== 'right'

  /** The number of the question that is being answered, and of the one that was marked last. */
  let current = $state(
    untrack(() =>
      Math.max(
        0,
        marks.findIndex(({ verdict }) => verdict !== 'right'),
      ),
    ),
  )
  let lastMarked = $state(untrack(() => current))
  let hints = $state(0)
  let root: HTMLElement
  let feedback: HTMLElement

  const part = $derived(
    parts.find(({ questions }) => questions.some(({ index }) => index === current)) as Part,
  )
  const question = $derived(part.questions.find(({ index }) => index === current) as Asked)
  const { form } = $derived(question)
  const isMany = $derived(part.questions.length > 1)
  const next = $derived(parts[parts.indexOf(part) + 1])
  const picked = $derived(form.options ? pickedIn(answers.typed[current] ?? '', form) : [])
  const offPicture = $derived(
    form.options?.filter((name) => !figures.some(({ places }) => places.has(name))) ?? [],
  )
  const allHints = $derived(hintsFor(worked, current, marks))
  const hinted = $derived(allHints.slice(0, hints).flatMap((step) => worked.steps[step] ?? []))
  const hint = $derived(hinted.at(-1))
  /** The answer that was marked last, and then the part's others that are not right. */
  const remarks = $derived(
    [
      ...part.questions.filter(({ index }) => index === lastMarked),
      ...part.questions.filter((one) => one.index !== lastMarked && isOpen(one)),
    ].filter(({ index }) => marks[index]?.verdict !== 'blank'),
  )

  /** The student's right answers stay on the picture for the later questions. */
  function earlierAnswers(): Drawing {
    const known = question.at
      ? []
      : worked.questions.filter((_, index) => marks[index]?.verdict === 'right')
    return {
      writes: known.flatMap(({ at, form, answer }) =>
        at ? [[at, form.write(answer)] as [string, string]] : [],
      ),
    }
  }

  /** The way to the step at which an answer goes astray, with no other step's results. */
  function wayAstray(): Drawing[] {
    const wrong = remarks.find(({ index }) => marks[index]?.verdict === 'wrong')
    const mark = marks[wrong?.index ?? -1]
    if (mark?.verdict !== 'wrong') return []
    const before = worked.steps.slice(0, mark.step).map(({ dots, arrows }) => ({ dots, arrows }))
    return [...before, worked.steps[mark.step] ?? {}]
  }

  const shown = $derived.by(() => {
    const help = hint ? hinted : wayAstray()
    const all = shownAfter([earlierAnswers(), question.shows ?? {}, ...help])
    return form.input === 'cut' && !hint ? { ...all, cut: picked } : all
  })

  function focus(index: number): void {
    if (index !== current) hints = 0
    current = index
  }

  function choose({ questions }: Part): void {
    focus((questions.find(isOpen) ?? questions[0])?.index ?? 0)
    lastMarked = current
    for (const frame of root.querySelectorAll('.frame')) frame.scrollLeft = 0
  }

  function check(index: number, goesOn = false): void {
    if (answers.check(index) || goesOn) lastMarked = index
    if (!goesOn) return
    hints = 0
    const following = part.questions.find((one) => one.index > index && isOpen(one))
    if (!following || marks[index]?.verdict === 'wrong' || marks[index]?.verdict === 'unreadable')
      return
    if (root.querySelector(':focus[data-question]'))
      root.querySelector<HTMLElement>(`[data-question="${following.index}"]`)?.focus()
    else focus(following.index)
  }

  /** On a phone, what is said would otherwise be below the screen. */
  async function showFeedbackOn(action: () => void): Promise<void> {
    action()
    await tick()
    feedback.scrollIntoView({ block: 'nearest' })
  }

  function pick(names: string[]): void {
    answers.type(current, names.join(', '))
    if (form.input === 'one') check(current, true)
  }

  const tap = (name: string): void =>
    pick(afterTap(picked, name, form, figures.find(({ lanes }) => lanes)?.lanes))
</script>

<div class="stack" bind:this={root}>
  <PartButtons {parts} current={part} {marks} onchoose={choose} />
  <div>
    <h3 id="{id}-prompt">{parts.indexOf(part) + 1}. {part.prompt}</h3>
    {#if isMany || form.input !== 'text'}<p class="small muted">{HOW[form.input]}</p>{/if}
  </div>
  <AnswerPicture
    {figures}
    {shown}
    {part}
    {answers}
    {question}
    {picked}
    onfocus={focus}
    oncheck={check}
    ontap={tap}
    oncut={pick}
  />

  {#if offPicture.length > 0}
    <div class="row" role="group" aria-label="Choices">
      {#each offPicture as name (name)}
        <button data-repeats aria-pressed={picked.includes(name)} onclick={() => tap(name)}>
          {name}
        </button>
      {/each}
    </div>
  {/if}
  <!-- What is said of an answer comes below the buttons, so that they do not move under a finger. -->
  <div class="row end">
    <label class="field grow">
      {isMany ? `Your answer at ${question.at}` : 'Your answer'}
      <AnswerInput
        aria-describedby="{id}-prompt"
        placeholder={form.example?.replace(/^(?=[^a-z]*$)/, 'like ')}
        value={answers.typed[current] ?? ''}
        verdict={marks[current]?.verdict}
        ontype={(text) => answers.type(current, text)}
        oncheck={(byEnter) => check(current, byEnter)}
      />
    </label>
    <div class="row">
      <button
        class:primary={part.questions.some(isOpen)}
        onclick={() => showFeedbackOn(() => check(current, true))}
      >
        Check
      </button>
      <button
        data-repeats
        disabled={hints >= allHints.length}
        onclick={() => showFeedbackOn(() => hints++)}
      >
        Hint
      </button>
      {#if next}
        <button class:primary={!part.questions.some(isOpen)} onclick={() => choose(next)}>
          Next question
        </button>
      {/if}
    </div>
  </div>

  <div class="stack" role="status" aria-label="Feedback" bind:this={feedback}>
    {#if hint}
      <div class="callout accent">
        <p class="small">Hint {hinted.length} of {allHints.length}</p>
        <StepView step={hint} />
      </div>
    {/if}
    {#each remarks.slice(0, 3) as { index, at } (index)}
      {@const mark = marks[index]}
      {#if mark}<Feedback {worked} {mark} at={isMany ? at : undefined} />{/if}
    {/each}
    {#if marks.every(({ verdict }) => verdict === 'right')}
      <p>
        <strong>You have answered everything rightly.</strong>
        {#if hasAnother}Press Another for a new problem.{/if}
      </p>
    {/if}
  </div>
</div>

<style>
  [aria-pressed='true'] {
    border-color: var(--accent);
    background: var(--accent-soft);
    box-shadow: 0 0 0 1px var(--accent);
  }
  .field {
    flex-basis: 14rem;
  }
</style>
