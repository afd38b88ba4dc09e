import { createAdapter } from '@socket.io/redis-adapter'
import { Redis } from 'ioredis'
import { causeOf } from '../shared/protocol/decode'

export interface RedisLink {
  adapter: ReturnType<typeof createAdapter>
  close(): void
}

/** Rejects if Redis cannot be reached now. Later outages are reported, and mend themselves. */
export async function connectRedis(
  url: string,
  warn: (message: string) => void,
): Promise<RedisLink> {
  const options = { lazyConnect: true, retryStrategy: () => 500, maxRetriesPerRequest: null }
  const [publisher, subscriber] = [new Redis(url, options), new Redis(url, options)]
  const close = (): void => [publisher, subscriber].forEach((client) => client.disconnect())
  let trouble: unknown
  for (const client of [publisher, subscriber]) client.on('error', (error) => (trouble = error))
  try {
    await Promise.all([publisher.connect(), subscriber.connect()])
  } catch (error) {
    close()
    throw new Error(`Redis cannot be reached: ${causeOf(trouble ?? error)}`, { cause: error })
  }

  let up = true
  publisher.on('reconnecting', () => {
    if (up) warn('Redis is down. Tabs at other processes keep their direct links until it is back.')
    up = false
  })
  publisher.on('ready', () => (up = true))

  // The adapter awaits none of its commands, so one that failed would end the process. Nor
  // should frames pile up during an outage: links resend them.
  const publish = publisher.publish.bind(publisher)
  publisher.publish = (channel: string | Buffer, message: string | Buffer) =>
    publisher.status === 'ready' ? publish(channel, message).catch(() => 0) : Promise.resolve(0)
  subscriber.punsubscribe = subscriber.unsubscribe = () => Promise.resolve(0)
  return { adapter: createAdapter(publisher, subscriber, { key: 'cohort' }), close }
}
