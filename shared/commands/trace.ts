import type { Member } from '../runtime/member'
import { writeRecording } from '../trace/recording'
import { toShiViz } from '../trace/shiviz'

/** The whole room's trace, as far back as the host keeps it. */
export interface TraceCommands {
  exportShiViz(): Promise<string>
  /** The text of a recording file. `room` is only its label. */
  exportRecording(room?: string): Promise<string>
}

export function traceCommands({ room: { feed } }: Member): TraceCommands {
  return {
    async exportShiViz() {
      const timeline = await feed.collect()
      return toShiViz(timeline.moments, (id) => timeline.nameOf(id))
    },
    exportRecording: async (room = 'room') =>
      writeRecording({
        room: String(room).slice(0, 64),
        simulated: false,
        timeline: await feed.collect(),
      }),
  }
}
