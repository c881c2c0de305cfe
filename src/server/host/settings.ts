import { optionsOf } from '../identity/feature.js'
import type { Settings } from '../identity/settings/settings.js'
import type * as identity from '../identity/settings/switch.js'
import type { Host } from '../plugin/host.js'
import type { Switch } from '../plugin/route.js'
import type { Mount } from './mount.js'

/** Copies, so that a plugin sees no secret and can change nothing of the server's. */
export function settingsFor(settings: Settings, mount: Mount): Pick<Host, 'settings' | 'options'> {
  const { url, basePath, appName, hasMail, sendCode, accessMs } = settings
  const origins = [...settings.origins]
  const pages = { ...settings.pages }
  const requireSecondFactor = [...settings.requireSecondFactor]
  const values = { url, basePath, appName, hasMail, sendCode, accessMs }
  const shown = { ...values, origins, pages, requireSecondFactor }
  return { settings: Object.freeze(shown), options: optionsOf(settings, mount.options) }
}

export const adaptSwitch = (mount: Mount, needs: Switch | undefined): identity.Switch | undefined =>
  needs && { ...needs, isOn: (settings) => needs.isOn(settingsFor(settings, mount)) }
