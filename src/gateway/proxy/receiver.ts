import { Readable, type Duplex } from 'node:stream'
import type { Dispatcher } from 'undici'
import type { HeaderMap } from '../rules/headers.js'
import { ApiReply } from './api-reply.js'
import type { Cancellation } from './cancellation.js'

type Controller = Dispatcher.DispatchController

const HIGH_WATER_MARK = 64 * 1024

const NO_BODY = [204, 304]

const cancelled = () => new Error('The request was cancelled.')
const downloadStalled = () => new Error('The caller has stopped reading.')

const joined = (chunks: Buffer[]) => (chunks.length === 1 ? chunks[0]! : Buffer.concat(chunks))

/**
 * Takes one reply from undici. Most replies arrive whole with their headers, and are given as bytes,
 * because a stream would cost more than all else that the gateway does with them.
 */
export class Receiver implements Dispatcher.DispatchHandler {
  /** What has come with the headers. */
  private readonly chunks: Buffer[] = []
  private stream: Readable | undefined
  private isOver = false
  /** It runs while the caller is not reading. */
  private stallTimer: NodeJS.Timeout | undefined

  constructor(
    private readonly cancellation: Cancellation,
    private readonly stallMs: number,
    private readonly resolve: (reply: ApiReply) => void,
    private readonly reject: (error: Error) => void,
  ) {}

  onRequestStart(controller: Controller): void {
    this.cancellation.onEnd(() => this.abort(controller))
  }

  onRequestUpgrade(_: Controller, status: number, headers: HeaderMap, socket: Duplex): void {
    this.isOver = true
    this.resolve(new ApiReply(status, headers, socket, socket))
  }

  onResponseStart(controller: Controller, status: number, headers: HeaderMap): void {
    const isInterim = status < 200
    if (isInterim) return
    // Such a reply may state a length (RFC 9110, section 8.6), and undici would then fail it.
    if (NO_BODY.includes(status))
      return this.resolve(new ApiReply(status, headers, Buffer.alloc(0)))
    // By then, undici has passed on all that it has read so far.
    void Promise.resolve().then(() => {
      const body = this.isOver ? joined(this.chunks) : this.startStream(controller)
      this.resolve(new ApiReply(status, headers, body))
    })
  }

  onResponseData(controller: Controller, chunk: Buffer): void {
    if (!this.stream) this.chunks.push(chunk)
    else if (!this.stream.push(chunk)) this.pause(controller)
  }

  onResponseEnd(): void {
    this.isOver = true
    this.stream?.push(null)
  }

  onResponseError(_: Controller, error: Error): void {
    this.isOver = true
    if (this.stream) this.stream.destroy(error)
    else this.reject(error)
  }

  private pause(controller: Controller): void {
    controller.pause()
    this.stallTimer ??= setTimeout(() => this.stream!.destroy(downloadStalled()), this.stallMs)
  }

  private stopStallTimer(): void {
    clearTimeout(this.stallTimer)
    this.stallTimer = undefined
  }

  private abort(controller: Controller): void {
    if (!this.isOver) controller.abort(cancelled())
  }

  private startStream(controller: Controller): Readable {
    this.stream = new Readable({
      highWaterMark: HIGH_WATER_MARK,
      read: () => {
        this.stopStallTimer()
        controller.resume()
      },
      destroy: (error, done) => {
        this.stopStallTimer()
        this.abort(controller)
        done(error)
      },
    })
    for (const chunk of this.chunks.splice(0)) this.stream.push(chunk)
    return this.stream
  }
}
