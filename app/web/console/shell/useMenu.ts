import { Document, Key, Lock, Postcard, User, Warning } from '@element-plus/icons-vue'
import { useSession } from 'handstamp/vue'
import { computed } from 'vue'
import { modules, type MenuGroup } from '../modules.js'
import { mock } from '../session.js'
import { features, t } from '../ui.js'

const adminGroup = (): MenuGroup => ({
  title: t('shell.admin'),
  links: [
    { to: '/admin/users', text: t('users.title'), icon: User },
    { to: '/admin/audit', text: t('audit.title'), icon: Document },
    ...(features().plugins?.oauthProvider
      ? [{ to: '/admin/clients', text: t('shell.clients'), icon: Key }]
      : []),
    ...(features().plugins?.webhooks
      ? [{ to: '/admin/webhooks', text: t('shell.webhooks'), icon: Warning }]
      : []),
  ],
})

function userGroup(): MenuGroup {
  const links = [
    { to: '/profile', text: t('profile.title'), icon: Postcard },
    { to: '/account', text: t('account.title'), icon: Lock },
  ]
  return { title: t('shell.you'), links }
}

/** The menu's groups, which follow the server's features and the user's roles. */
export function useMenu() {
  const { roles, hasRole } = useSession()
  return computed(() => {
    const groups = modules.flatMap(({ menu }) => menu?.(roles.value) ?? [])
    if (!mock && hasRole('admin')) groups.push(adminGroup())
    groups.push(userGroup())
    return groups.filter(({ links }) => links.length > 0)
  })
}
