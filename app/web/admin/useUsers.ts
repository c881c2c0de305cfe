import { api } from '../api/index.js'
import { features, loadFeatures } from '../features.js'
import { t } from '../i18n/index.js'
import { announce } from '../ui/announce.js'
import { useFiltered } from '../ui/useFiltered.js'
import { useTask } from '../ui/useTask.js'

export function useUsers() {
  const { filter, list } = useFiltered(['search', 'role', 'status'], (values, cursor) => {
    const { search, role, status } = values
    const disabled = status ? status === 'disabled' : undefined
    return api.admin.listUsers({ search, role, disabled }, cursor)
  })

  const togglingSignUp = useTask(async () => {
    await api.admin.setSignUpOpen(!features.signUp)
    await loadFeatures()
    announce(t(features.signUp ? 'users.signUpIsOpen' : 'users.signUpIsClosed'))
  })

  return { filter, list, togglingSignUp }
}
