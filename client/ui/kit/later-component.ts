import type { Component } from 'svelte'
import { later } from '../../later'
import Later from './Later.svelte'

/** Stands in for a component that is not in the first bundle: `laterComponent(() => import(…))`. */
export function laterComponent<Props extends Record<string, unknown>>(
  load: () => Promise<{ default: Component<Props> }>,
): Component<Props> {
  let Loaded: Component<Props> | undefined
  const get = later(async () => (Loaded = (await load()).default))
  const Waiting: Component<{ get: typeof get; props: Props }> = Later
  return (anchor, props) => (Loaded ? Loaded(anchor, props) : Waiting(anchor, { get, props }))
}
