import type { Component } from 'svelte'
import type { Tab } from './tab'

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
  /** Some of its work waits while the tab's part of the room has no majority. */
  needsMajority?: true
  /** It opens on its picture and its one primary button. The rest goes inside `More`. */
  panel: Component
  /** The room-wide picture alone, with no controls, for the projector. It fills its width. */
  picture?: Component
  /** The commands that it reads, beside `tab.reports`. For a group, its host answers these. */
  pictureReads?: string[]
  /**
   * The files that Source shows first: the lab's `textbook/<textbook>.ts` and `<wrapper>.ts`.
   * `refinement` is a second textbook file, if one now replaces a part of the first.
   */
  source(tab: Tab): { textbook: string; wrapper: string; refinement?: string }
  /** Mounted on every page, for what a student must see whichever lab is open. */
  overlay?: Component
}
