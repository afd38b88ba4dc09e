import { afterEach, expect, test, vi } from 'vitest'
import { createPeer } from './create-peer'

afterEach(() => {
  vi.useRealTimers()
  vi.unstubAllGlobals()
})

// It relies on simple-peer's insides, which a later version may change.
test('an open channel hands on its frames at once, and keeps no timer running', async () => {
  const channel = { close() {} }
  class FakeConnection {
    createDataChannel = () => channel
    close() {}
  }
  vi.stubGlobal('RTCPeerConnection', FakeConnection)
  vi.stubGlobal('location', { hostname: 'localhost' })
  vi.useFakeTimers()
  const peer = createPeer(false, { iceServers: [], addresses: [] })
  const frames = []
  peer.on('data', (frame) => frames.push(frame))
  await vi.advanceTimersByTimeAsync(100)
  expect(vi.getTimerCount()).toBe(1)

  peer.emit('connect')
  channel.onmessage({ data: 'hello' })
  expect(frames).toEqual(['hello'])
  expect(vi.getTimerCount()).toBe(0)
})
