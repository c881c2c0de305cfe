import { computed } from 'vue'
import * as account from '../../account/index.js'
import type { AppClient, AppClientSettings, AppGrant } from '../../account/index.js'
import { all, atMost, required } from '../forms/rules.js'
import { useForm } from '../forms/useForm.js'
import { useAuthUi } from '../useAuthUi.js'
import type { ProviderSettings } from './useClients.js'

const USUAL_GRANTS: AppGrant[] = ['authorization_code', 'refresh_token']

const urlsIn = (text: string) => text.split(/,?\s+/).filter(Boolean)

/** The form that edits `client`, or adds one. `onSaved` gets a new client's secret too. */
export function useClientForm(
  client: AppClient | undefined,
  onSaved: (client: AppClient & { secret?: string }) => void,
) {
  const { call, markOtherTabsStale, plugin } = useAuthUi()
  const scopes = computed(() => plugin<ProviderSettings>('oauthProvider')?.scopes ?? [])
  // One that has left the config file has no box to clear.
  const isOffered = (scope: string) => scopes.value.some(({ name }) => name === scope)

  const initial = {
    name: client?.name ?? '',
    hasSecret: client?.hasSecret ?? true,
    grants: client?.grants ?? USUAL_GRANTS,
    redirectUris: client?.redirectUris.join('\n') ?? '',
    postLogoutRedirectUris: client?.postLogoutRedirectUris.join('\n') ?? '',
    backchannelLogoutUri: client?.backchannelLogoutUri ?? '',
    hasAllScopes: !client?.scopes,
    scopes: client?.scopes ?? [],
    trusted: client?.trusted ?? false,
  }

  function checkGrants(grants: AppGrant[], { hasSecret }: typeof initial): string | undefined {
    if (grants.every((grant) => grant === 'refresh_token')) return 'grant-required'
    if (grants.includes('client_credentials') && !hasSecret) return 'needs-secret'
  }

  async function save({ hasSecret, hasAllScopes, ...values }: typeof initial): Promise<void> {
    const settings: AppClientSettings = {
      ...values,
      redirectUris: urlsIn(values.redirectUris),
      postLogoutRedirectUris: urlsIn(values.postLogoutRedirectUris),
      scopes: hasAllScopes ? null : values.scopes.filter(isOffered),
    }
    const saving = client
      ? call(account.adminUpdateClient, client.key!, settings)
      : call(account.adminCreateClient, { ...settings, hasSecret })
    onSaved(await saving.finally(markOtherTabsStale))
  }

  const form = useForm(
    initial,
    {
      name: all(required, atMost(100)),
      grants: checkGrants,
      redirectUris: (text, { grants }) =>
        grants.includes('authorization_code') && !text.trim() ? 'required' : undefined,
    },
    save,
  )
  return { form, scopes }
}
