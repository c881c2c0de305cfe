import type { User } from 'handstamp/account'
import { ROLES } from '../../shared/roles.js'
import { api } from '../api/index.js'
import { features } from '../features.js'
import { accountRules, newPassword } from '../forms/rules.js'
import { useForm } from '../forms/useForm.js'

type Identifier = 'username' | 'email' | 'phone'

const valuesOf = (user?: User) => ({
  name: user?.name ?? '',
  username: user?.username ?? '',
  email: user?.email ?? '',
  phone: user?.phone ?? '',
  password: '',
  knownRoles: user?.roles.filter((role) => ROLES.includes(role)) ?? ['user'],
  // The rest, as typed. It has the server's name for the field, so that a refusal shows beside it.
  roles: user?.roles.filter((role) => !ROLES.includes(role)).join(', ') ?? '',
})

const wordsOf = (text: string) => text.match(/[^\s,;，、]+/g) ?? []

/** Edits the user, or adds one where there is none. */
export function useUserForm(user: () => User | undefined, onSaved: (user: User) => unknown) {
  const form = useForm(
    valuesOf(user()),
    { ...accountRules, password: (text) => text && newPassword(features.passwordMin)(text, {}) },
    async ({ knownRoles, roles: typedRoles, password, ...names }) => {
      const roles = [...new Set([...knownRoles, ...wordsOf(typedRoles)])]
      const id = user()?.id
      const saved = await (id
        ? api.admin.updateUser(id, { ...names, roles })
        : api.admin.createUser({ ...names, roles, password: password || undefined }))
      Object.assign(form.values, valuesOf(saved))
      await onSaved(saved)
    },
  )

  /** An early word for a new user. Saving checks again, so a failure here can pass in silence. */
  async function checkFree(field: Identifier): Promise<void> {
    const text = form.values[field]
    if (user() || !text.trim() || form.errors[field]) return
    const free = await api.admin.isIdentifierFree(text).catch(() => true)
    if (!free && form.values[field] === text && !form.busy) form.errors[field] = 'taken'
  }

  return { form, checkFree }
}
