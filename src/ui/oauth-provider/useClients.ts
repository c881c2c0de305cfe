import { computed, onMounted, onUnmounted, shallowRef, watch } from 'vue'
import * as account from '../../account/index.js'
import type { AppClient, AppScope } from '../../account/index.js'
import { useUiSession } from '../context.js'
import { useFiltered } from '../data/useFiltered.js'
import { useAuthUi } from '../useAuthUi.js'
import { nameIn } from './words.js'

/** What `/auth/config` says of the plugin. */
export interface ProviderSettings {
  issuer: string
  scopes: AppScope[]
  registration: boolean
}

type WithSecret = AppClient & { secret?: string }

/** The administrator's list of clients. `filter.values.of` is empty, or `self-registered`. */
export function useClients() {
  const { announce, call, confirm, markOtherTabsStale, plugin, t } = useAuthUi()
  const { generation } = useUiSession()
  const { filter, list } = useFiltered(['of'], ({ of }, cursor) =>
    call(account.adminListClients, { of: of ? 'self-registered' : 'own', cursor }),
  )

  /** A new client, or one with a new secret. The secret is stored nowhere. */
  const credentials = shallowRef<WithSecret>()
  watch(generation, () => (credentials.value = undefined), { flush: 'sync' })

  function warnBeforeUnload(event: Event): void {
    if (credentials.value?.secret) event.preventDefault()
  }
  onMounted(() => window.addEventListener('beforeunload', warnBeforeUnload))
  onUnmounted(() => window.removeEventListener('beforeunload', warnBeforeUnload))

  function showAdded({ secret, ...client }: WithSecret): void {
    credentials.value = { ...client, secret }
    if (filter.isSet) filter.clear()
    else list.put(client)
  }

  function showSaved(client: AppClient): void {
    list.put(client)
    announce(t('common.saved'))
  }

  const askToReplaceSecret = (client: AppClient) =>
    confirm({
      title: t('clients.replaceQuestion', nameIn(client)),
      text: t('clients.replaceText'),
      button: t('clients.replace'),
      async action() {
        const { secret } = await call(account.adminReplaceClientSecret, client.key!)
        credentials.value = { ...client, secret }
      },
    })

  const askToDelete = (client: AppClient) =>
    confirm({
      title: t('clients.deleteQuestion', nameIn(client)),
      text: t('clients.deleteText'),
      button: t('clients.delete'),
      async action() {
        await call(account.adminDeleteClient, client.key!).finally(markOtherTabsStale)
        list.remove(client)
        announce(t('clients.deleted'))
      },
    })

  return {
    settings: computed(() => plugin<ProviderSettings>('oauthProvider')),
    filter,
    list,
    credentials,
    showAdded,
    showSaved,
    askToReplaceSecret,
    askToDelete,
  }
}
