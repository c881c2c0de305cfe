import { clientIpOf } from '../service/http/client-ip.js'
import type { Incoming } from '../service/http/message.js'
import {
  isMarkedSignedOut,
  SESSION_HEADER,
  SIGNED_OUT_PREFIX,
} from '../service/http/page-request.js'
import type { Context } from './context.js'
import { proofIsLate, sessionChanged, sessionEnded } from './errors.js'
import { Proofs } from './proofs.js'
import { isSessionId } from './rules/session-id.js'
import type { Told } from './sessions/revocation.js'
import type { Started } from './sessions/sign-in.js'
import type { Session } from './sessions/store.js'

/** In the session's header, it asks to be treated as a guest, whatever cookies there are. */
export const GUEST = 'none'

/** One request, with the sessions that its cookies carry. */
export class Visit {
  readonly ip: string | null
  /** The session that the request says it was made for. */
  readonly named: string | undefined
  /** Whether this request has signed the browser in or out. */
  hasChangedUser = false
  /** Only with the option `deviceBinding`. */
  readonly proofs: Proofs | undefined
  /** The headers that ask the browser to bind the session that has just begun. */
  invitation: Record<string, string> | undefined
  /** The secrets of the session cookies, by id. */
  private readonly secrets: Map<string, string>
  private readonly dead = new Set<string>()
  private readonly newCookies: string[] = []

  constructor(
    private readonly ctx: Context,
    readonly request: Incoming,
  ) {
    this.ip = clientIpOf(ctx.settings, request)
    this.named = request.header(SESSION_HEADER) || undefined
    this.secrets = ctx.cookies.read(request)
    this.proofs = ctx.binding && new Proofs(ctx.binding, request)
  }

  /** The ids of the session cookies, the latest sign-in first. */
  private ids(): string[] {
    return [...this.secrets.keys()].filter(isSessionId).sort().reverse()
  }

  private async find(id: string): Promise<Session | undefined> {
    if (this.dead.has(id)) return undefined
    const session = await this.ctx.sessions.find(id, this.secrets.get(id)!, this.proofs?.admit)
    // A request with no proof keeps its cookie, since the browser's next one may have it.
    if (!session && !this.proofs?.isRefused(id)) this.dead.add(id)
    return session
  }

  /** Finds the dead among several cookies with one query, however many there are. */
  private async noteDead(ids: string[]): Promise<void> {
    if (ids.length < 2) return
    const living = new Set(await this.ctx.sessions.living(ids))
    for (const id of ids) if (!living.has(id)) this.dead.add(id)
  }

  /** Whether the session is this browser's, which could not prove that just now. */
  private isAwaited(id: string): boolean {
    return !!this.proofs?.isLate(id) && !isMarkedSignedOut(this.request, id)
  }

  private throwIfAwaited(): void {
    if (this.proofs && this.ids().some((id) => this.isAwaited(id))) throw proofIsLate()
  }

  private async firstLiving(ids: string[]): Promise<Session | undefined> {
    for (const id of ids) {
      const session = await this.find(id)
      if (session || this.isAwaited(id)) return session
    }
  }

  /** A sign-out that was made offline is carried out first. */
  private async findLatest(): Promise<Session | undefined> {
    const ids = this.ids()
    const signedOut = ids.find((id) => isMarkedSignedOut(this.request, id))
    if (signedOut) await this.endUpTo(signedOut)
    else await this.noteDead(ids)
    return this.firstLiving(ids)
  }

  /** The latest sign-in that still lives. Throws if its device's proof is late. */
  async latest(): Promise<Session | undefined> {
    const latest = await this.findLatest()
    if (!latest) this.throwIfAwaited()
    return latest
  }

  /** Its id, whatever the request has proved of its device. */
  async latestId(): Promise<string | undefined> {
    await this.findLatest()
    return this.ids().find((id) => !this.dead.has(id))
  }

  /** Whether this request would be admitted to the session now. It does not count as a use. */
  async isStillProven(id: string): Promise<boolean> {
    const status = await this.ctx.sessions.status(id)
    return !!status && this.proofs!.admit(id, status)
  }

  /** The session that the request is for, or nothing for a guest. Throws if it names another. */
  async session(): Promise<Session | undefined> {
    const latest = await this.findLatest()
    if (this.named === GUEST) return undefined
    if (!latest) this.throwIfAwaited()
    if (!this.named || this.named === latest?.id) return latest
    throw latest ? sessionChanged() : sessionEnded()
  }

  /** Gives what the backend answers for each that lived, in the order of `ids`. */
  private async end(ids: string[], isAutomatic: boolean): Promise<Promise<Told | undefined>[]> {
    const answers = []
    for (const id of ids) {
      if (!(await this.find(id))) {
        // With no proof, the session stays, and only this browser is rid of it. A sign-out whose
        // proof is late keeps its cookie, since it will be sent again.
        if (isAutomatic || !this.proofs?.isLate(id)) this.dead.add(id)
        continue
      }
      answers.push(...(await this.ctx.sessions.end([id], { isAutomatic, ip: this.ip })))
      this.dead.add(id)
      this.hasChangedUser = true
    }
    return answers
  }

  private async endUpTo(newest?: string): Promise<Promise<Told | undefined>[]> {
    const ids = this.ids()
    await this.noteDead(ids)
    const later = ids.filter((id) => newest && id > newest)
    await this.firstLiving(later)
    // The user has signed in again since, and the backend must not take that back.
    const isReplaced = later.some((id) => !this.dead.has(id))
    return this.end(ids.slice(later.length), isReplaced)
  }

  /**
   * Ends the carried sessions up to `newest`, or all of them. A later one stays. Gives what the
   * backend answers for each, the latest first. Throws if a device's proof is late.
   */
  async signOut(newest?: string): Promise<Promise<Told | undefined>[]> {
    const answers = await this.endUpTo(newest)
    const left = this.ids().filter((id) => !this.dead.has(id) && (!newest || id <= newest))
    if (left.length > 0) throw proofIsLate()
    return answers
  }

  /** Gives the browser the cookie of a new session, and ends the earlier ones that it replaces. */
  async begin({ session, secret }: Started, remember: boolean): Promise<void> {
    const { cookies, settings, binding } = this.ctx
    const seconds = remember ? settings.sessionMs / 1000 : undefined
    // With Strict, a link from a mail would open as a guest's page.
    this.setCookie(cookies.set(session.id, secret, seconds, 'Lax'))
    // A hand-over that is repeated finds the session that its first try began.
    if (binding && !this.proofs!.hasKey(session.id)) {
      const { cookie, headers } = binding.invite(session.id, seconds)
      this.setCookie(cookie)
      this.invitation = headers
    }
    this.hasChangedUser = true
    const earlier = this.ids().filter((id) => id < session.id)
    await this.noteDead(earlier)
    await this.end(earlier, true)
  }

  setCookie(line: string): void {
    this.newCookies.push(line)
  }

  /** The reply's `Set-Cookie` lines. Dead cookies that do not fit into `room` bytes wait for the next. */
  cookieLines(room: number): string[] {
    const lines = [...this.newCookies]
    if (this.proofs) lines.push(...this.proofs.cookieLines(this.dead))
    for (const id of this.dead) {
      lines.push(this.ctx.cookies.clear(id))
      if (isMarkedSignedOut(this.request, id)) {
        lines.push(`${SIGNED_OUT_PREFIX}${id}=; Path=/; Max-Age=0`)
      }
      if (lines.join().length > room) break
    }
    return lines
  }
}
