import { z } from 'zod'
import { parse } from '../../../service/http/input.js'
import { record } from '../audit/record.js'
import { transaction } from '../database/transaction.js'
import { newUser, userFields } from '../input/schemas.js'
import { withSessionsInBatches } from '../sessions/in-bulk.js'
import type { Source, Users } from '../types.js'
import { findUserByAnyName, getUser, lockUser, toUser } from '../users/queries.js'
import { deleteUser, revokeAccess, updateUser } from './changes.js'
import { createUser } from './create.js'
import { removeSecondFactor } from './factors.js'
import { findByProvider, linkProvider, subjectsOf } from './identities.js'
import { withJudgedFields } from './judged-fields.js'
import { setPassword } from './password.js'
import type { AccountServices } from './services.js'

// Plain JavaScript may pass anything. An id that is not one names no user.
const findArguments = z.object({ identifier: z.string() })
const setPasswordArguments = z.object({ password: z.string() })

/** What an administrator, or the app's own code, can do to any user. */
export function manageUsers(ctx: AccountServices, source: Source = {}): Users {
  const actOn = <Result>(id: string, action: (ctx: AccountServices) => Promise<Result>) =>
    withSessionsInBatches(ctx, id, action)

  return {
    async create(input) {
      return createUser(ctx, parse(newUser, input), source, toUser)
    },

    async get(id) {
      const row = await getUser(ctx, id)
      return row && toUser(ctx, row)
    },

    async find(identifier) {
      parse(findArguments, { identifier })
      const row = await findUserByAnyName(ctx, identifier)
      return row && toUser(ctx, row)
    },

    async findByProvider(provider, subject) {
      const row = await findByProvider(ctx, { provider, subject })
      return row && toUser(ctx, row)
    },

    subjectsOf: (id) => subjectsOf(ctx, id),
    linkProvider: (id, provider, subject) => linkProvider(ctx, id, { provider, subject }, source),

    async update(id, input) {
      const { fields, ...changes } = parse(userFields, input)
      return actOn(id, (ctx) =>
        withJudgedFields(ctx, id, fields, async (ctx, judgedFields) =>
          toUser(ctx, await updateUser(ctx, id, { ...changes, judgedFields }, source)),
        ),
      )
    },

    async setPassword(id, password) {
      parse(setPasswordArguments, { password })
      await actOn(id, (ctx) => setPassword(ctx, id, password, source))
    },

    removeSecondFactor: (id) => actOn(id, (ctx) => removeSecondFactor(ctx, id, source)),
    delete: (id) => actOn(id, (ctx) => deleteUser(ctx, id, source)),

    endSessions: (id) =>
      actOn(id, (ctx) =>
        transaction(ctx, async (ctx) => {
          await revokeAccess(ctx, await lockUser(ctx, id))
          await record(ctx, 'sessions-ended', { ...source, userId: id })
        }),
      ),
  }
}
