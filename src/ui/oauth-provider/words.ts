import { problemOf, type AppScope, type AppSummary } from '../../account/index.js'
import { Refused } from '../data/failure.js'
import { useAuthUi } from '../useAuthUi.js'

/** The scopes of OpenID Connect, which the catalogues have words for. */
const IDENTITY_SCOPES = ['openid', 'profile', 'email', 'phone', 'offline_access']

/** The usual texts of these codes speak of mailed links, and of changes to an account. */
const OWN_ERRORS = ['invalid-token', 'impersonating', 'second-factor-required']

/** For a name inside a sentence. Its direction must not reorder the words around it. */
export const isolated = (name: string) => `\u2068${name}\u2069`

export const nameIn = (app?: Pick<AppSummary, 'name'> | null) => ({
  name: isolated(app?.name ?? ''),
})

export function useAppWords() {
  const { t } = useAuthUi()
  return {
    scopeText: ({ name, description }: AppScope) =>
      IDENTITY_SCOPES.includes(name) ? t(`apps.scopes.${name}`) : description || name,

    /** For a call's `catch`. */
    reword(error: unknown): never {
      const code = problemOf(error)?.code ?? ''
      if (!OWN_ERRORS.includes(code)) throw error
      throw new Refused({ code, message: t(`apps.errors.${code}`) })
    },
  }
}
