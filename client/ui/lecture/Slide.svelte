<!-- A step's heading, then its words with its pictures beside them where there is room. -->
<script lang="ts">
  import type { Snippet } from 'svelte'
  import type { Step } from '../../../shared/teaching/lectures/lecture'
  import { isHeading, type Piece } from '../../../shared/teaching/lectures/text'
  import ProblemPicture from './ProblemPicture.svelte'
  import TextView from './TextView.svelte'

  interface Props {
    step: Step
    pictures: Record<string, string>
    /** What follows the words, such as a question's answers. */
    children?: Snippet
  }
  const { step, pictures, children }: Props = $props()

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
  /** Several pictures each belong to the words round them, so they stay where they are. */
  const apart = $derived(body.filter(isPicture).length === 1 ? body.filter(isPicture) : [])
  const words = $derived(body.filter((piece) => !apart.includes(piece)))
</script>

<div class="slide">
  <TextView text={heading} {pictures} />
  <div class="body">
    {#if apart.length > 0 || problem}
      <figure>
        <TextView text={apart} {pictures} />
        {#if problem}<ProblemPicture source={problem} />{/if}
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
  figure :global(p[dir]) {
    text-align: center;
  }
</style>
