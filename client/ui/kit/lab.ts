import type { Component } from 'svelte'

/** The default export of client/labs/<id>/lab.ts. The page finds it there by itself. */
export interface Lab {
  /** The same as its algorithms' and checks' `lab`. */
  id: string
  title: string
  topic: 'Time' | 'Order' | 'Coordination' | 'Naming' | 'Global state'
  /** Its place within the topic. */
  order: number
  /** The problem, in one sentence. */
  summary: string
  /** One sentence on what to try. */
  tryThis: string
  /** The page draws the title, the two sentences, the checks and the reset button above it. */
  panel: Component
  /** The room-wide picture alone, with no controls, for the projector. It fills its width. */
  picture?: Component
  /** The algorithm files that it runs, the main one first, as paths under shared/algorithms/. */
  sources?: string[]
  /** Mounted on every page, for what a student must see whichever lab is open. */
  overlay?: Component
}
