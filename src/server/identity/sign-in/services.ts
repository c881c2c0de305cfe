import type { z } from 'zod'
import type { Incoming } from '../../../service/http/message.js'
import type { AccountHooks, AccountServices } from '../accounts/services.js'
import type { UserRow } from '../database/tables.js'
import type { Scope } from '../services.js'
import type { Switch } from '../settings/switch.js'
import type { Profile } from '../types.js'

// `plugin/sign-in.ts` describes each member of these types. Here they take rows.

/** The members of a request's body that `Fields` describes. Any of them may be missing. */
export type Given<Fields extends z.ZodRawShape> = Partial<z.output<z.ZodObject<Fields>>>

/** Who a sign-in method found the user to be. This alone does not sign them in. */
export interface Identified {
  row: UserRow
  method: string
  isMultiFactor?: boolean
  profile?: Profile
  /** The user has just answered a factor that is stored only if the sign-in is allowed. */
  isEnrolling?: boolean
  /** Who is to act as the user. Their own session is the proof, so no factor is asked for. */
  actorId?: string
  /** The client id of another app that is to get access. The user's own session is the proof. */
  app?: string
}

export interface SignInMethod<Fields extends z.ZodRawShape = z.ZodRawShape, Ctx = Scope> {
  needs?: Switch
  fields: Fields
  accepts(input: Given<Fields>): boolean
  identify(ctx: Ctx, request: Incoming, input: Given<Fields>): Promise<Identified>
  isUsableBy(ctx: Ctx, row: UserRow): boolean | Promise<boolean>
  confirmation?: Confirmation<z.ZodRawShape, Ctx>
}

export interface Confirmation<Fields extends z.ZodRawShape = z.ZodRawShape, Ctx = Scope> {
  fields: Fields
  accepts(input: Given<Fields>): boolean
  verify(ctx: Ctx, request: Incoming, row: UserRow, input: Given<Fields>): Promise<void>
  isMultiFactor?: boolean
}

export interface SignInHooks extends AccountHooks {
  id: string
  signInMethod?: SignInMethod
  waivesSecondFactor?(scope: Scope, request: Incoming, row: UserRow): boolean | Promise<boolean>
  beforeSignIn?(scope: Scope, request: Incoming, identified: Identified): unknown
}

export interface SignInServices extends AccountServices {
  features: readonly SignInHooks[]
}
