<!-- Which of the exercise's rules a class run cannot judge, so that green is not taken for right. -->
<script lang="ts">
  import type { Exercise } from '../../../shared/teaching/workshop/exercises/exercise'

  const { exercise }: { exercise: Exercise } = $props()
  const rules = $derived([...exercise.safety, ...exercise.progress])
</script>

{#if rules.length > 0}
  <p class="small muted">
    Not judged in a class run, but only by Test:
    {rules.map((rule) => `“${rule.title}”${rule.judgePart ? ' (judged in part)' : ''}`).join(', ')}.
  </p>
{/if}
