// A lecture's parts of other pages. They bring the kinds of problem, so they load on first use.

import { laterComponent } from '../kit/later-component'

export const LectureBar = laterComponent(() => import('./LectureBar.svelte'))
export const LecturePage = laterComponent(() => import('./LecturePage.svelte'))
export const Prepare = laterComponent(() => import('../prepare/PrepareInRoom.svelte'))
export const RecordCard = laterComponent(() => import('./RecordCard.svelte'))
