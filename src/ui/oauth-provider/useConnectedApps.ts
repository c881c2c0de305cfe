import * as account from '../../account/index.js'
import type { ConnectedApp } from '../../account/index.js'
import { useResource } from '../data/useResource.js'
import { useAuthUi } from '../useAuthUi.js'
import { nameIn } from './words.js'

/** The user's own connected apps, or for the site's administrator those of the user with this id. */
export function useConnectedApps(userId?: string) {
  const { announce, call, confirm, markOtherTabsStale, t } = useAuthUi()
  const list = useResource(() =>
    userId ? call(account.adminListConnectedApps, userId) : call(account.listConnectedApps),
  )
  const remove = (clientId: string) =>
    userId
      ? call(account.adminRemoveConnectedApp, userId, clientId)
      : call(account.removeConnectedApp, clientId)

  const askToRemove = ({ app }: ConnectedApp) =>
    confirm({
      title: t('apps.removeQuestion', nameIn(app)),
      text: t('apps.removeText'),
      button: t('account.remove'),
      async action() {
        await remove(app.id).finally(markOtherTabsStale)
        if (list.data) list.set(list.data.filter((other) => other.app.id !== app.id))
        announce(t('apps.removed'))
      },
    })

  return { list, askToRemove }
}
