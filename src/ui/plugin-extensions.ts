import { apiKeysExtension } from './api-keys/extension.js'
import { captchaExtension } from './captcha/extension.js'
import type { AuthExtension } from './extensions/define.js'
import { magicLinkExtension } from './magic-link/extension.js'
import { oauthProviderExtension } from './oauth-provider/extension.js'
import { organizationsExtension } from './organizations/extension.js'
import { ssoExtension } from './sso/extension.js'
import { webhooksExtension } from './webhooks/extension.js'
import { trustedBrowsersExtension } from './trusted-browsers/extension.js'

/**
 * The screens of the plugins in `handstamp/plugins`. Each loads its pages and texts only while the
 * server lists its plugin. Give the list to both `authUi` and `authRoutes`.
 */
export const pluginExtensions: readonly AuthExtension[] = [
  magicLinkExtension,
  captchaExtension,
  trustedBrowsersExtension,
  organizationsExtension,
  ssoExtension,
  apiKeysExtension,
  webhooksExtension,
  oauthProviderExtension,
]
