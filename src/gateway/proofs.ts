import type { DeviceBinding } from '../service/device-binding/binding.js'
import type { BindingState, Verdict } from '../service/device-binding/types.js'
import type { Incoming } from '../service/http/message.js'

/** What one request has proved of the device, for each session that it has asked for. */
export class Proofs {
  private readonly verdicts = new Map<string, Verdict>()
  private readonly withKey = new Set<string>()

  constructor(
    private readonly binding: DeviceBinding,
    private readonly request: Incoming,
  ) {}

  /** Says whether the request may use the session. */
  readonly admit = async (id: string, state: BindingState): Promise<boolean> => {
    const verdict = await this.binding.check(this.request, id, state)
    this.verdicts.set(id, verdict)
    if (state.device_key) this.withKey.add(id)
    return verdict.kind === 'accepted'
  }

  /** The session lives, but not for this request. */
  isRefused(id: string): boolean {
    return this.verdicts.has(id) && this.verdicts.get(id)!.kind !== 'accepted'
  }

  isLate(id: string): boolean {
    return this.verdicts.get(id)?.kind === 'try-later'
  }

  hasKey(id: string): boolean {
    return this.withKey.has(id)
  }

  /** When the proof of a session that was admitted runs out. */
  until(id: string): number {
    const verdict = this.verdicts.get(id)
    return verdict?.kind === 'accepted' ? verdict.until : 0
  }

  /** The `Set-Cookie` lines that clear what has run out, or belongs to a session that is over. */
  cookieLines(dead: Set<string>): string[] {
    const verdicts = [...this.verdicts.values()]
    const lines = verdicts.flatMap((it) => (it.kind === 'try-later' ? it.cookies : []))
    if (dead.size === 0) return lines
    return [...lines, ...this.binding.clearCookies(this.request, (id) => dead.has(id))]
  }
}
