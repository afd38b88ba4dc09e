/** Gives a function to poll: how many tabs the server at that port knows of. */
export function tabsAt({ port }: { port: number }): () => Promise<number> {
  return async () => {
    const response = await fetch(`http://127.0.0.1:${port}/healthz`)
    return ((await response.json()) as { tabs: number }).tabs
  }
}
