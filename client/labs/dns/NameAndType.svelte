<script lang="ts" generics="Type extends string">
  interface Props {
    name: string
    type: Type
    types: readonly Type[]
  }
  let { name = $bindable(), type = $bindable(), types }: Props = $props()
</script>

<label class="field grow">
  Name
  <input bind:value={name} placeholder="www.example.org" autocapitalize="off" spellcheck="false" />
</label>
<label class="field">
  Type
  <select bind:value={type}>
    {#each types as option (option)}<option>{option}</option>{/each}
  </select>
</label>
