<!-- The head for an SVG picture's arrows, in each one's colour: `marker-end="url(#{id})"`. -->
<script lang="ts">
  const { id, size = 5 }: { id: string; size?: number } = $props()
</script>

<marker
  {id}
  viewBox="0 0 8 8"
  refX="6"
  refY="4"
  markerWidth={size}
  markerHeight={size}
  orient="auto"
>
  <path d="M0 0 8 4 0 8z" />
</marker>

<style>
  path {
    /* For browsers that lack context-stroke. */
    fill: var(--line-strong);
    fill: context-stroke;
  }
</style>
