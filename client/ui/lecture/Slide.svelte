<!-- A step's heading, then its words with its pictures beside them where there is room. -->
<script lang="ts">
  import type { Snippet } from 'svelte'
  import type { Step } from '../../../shared/teaching/lectures/lecture'
  import { isHeading, type Piece } from '../../../shared/teaching/lectures/text'
  import { figuresOf } from '../practice/pictures/lay-out'
  import ProblemPicture from './ProblemPicture.svelte'
  import TextView from './TextView.svelte'
  import { workedOf } from './worked-of'

  interface Props {
    step: Step
    pictures: Record<string, string>
    /** How many steps of a problem's working its picture shows. */
    count?: number
    /** What follows the words, such as a question's answers. */
    children?: Snippet
  }
  const { step, pictures, count = 0, children }: Props = $props()

  const isPicture = (piece: Piece): boolean =>
    typeof piece !== 'string' &&
    (piece.tag === 'picture' ||
      (piece.tag === 'p' &&
        piece.children.every((part) =>
          typeof part === 'string' ? !part.trim() : isPicture(part),
        )))
  const heading = $derived(step.text.slice(0, 1).filter(isHeading))
  const body = $derived(step.text.slice(heading.length))
  const problem = $derived('problem' in step ? step.problem : undefined)
  const worked = $derived(problem === undefined ? undefined : workedOf(problem))
  const figures = $derived(worked ? figuresOf(worked) : [])
  /** A long diagram gets the whole width, with the words below it. */
  const isWide = $derived(figures.some(({ width, height }) => width > 720 && width > 2.4 * height))
  /** Several pictures each belong to the words round them, so they stay where they are. */
  const apart = $derived(body.filter(isPicture).length === 1 ? body.filter(isPicture) : [])
  const words = $derived(body.filter((piece) => !apart.includes(piece)))
</script>

<div class="slide">
  <TextView text={heading} {pictures} />
  <div class="body">
    {#if apart.length > 0 || figures.length > 0 || worked?.text}
      <figure class:wide={isWide}>
        <TextView text={apart} {pictures} />
        {#if worked}<ProblemPicture {worked} {figures} {count} />{/if}
      </figure>
    {/if}
    {#if words.length > 0 || children}
      <div class="words"><TextView text={words} {pictures} />{@render children?.()}</div>
    {/if}
  </div>
</div>

<style>
  .slide,
  .words,
  figure {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 0.7em;
  }
  .body {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: 0.7em 1.2em;
  }
  .body > * {
    flex: 1 1 17em;
    min-width: 0;
  }
  .body > .wide {
    flex-basis: 100%;
    --picture-most: 36vh;
  }
  figure :global(p[dir]) {
    text-align: center;
  }
</style>
