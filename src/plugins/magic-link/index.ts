import { z } from 'zod'
import { definePlugin, parseOptions, parseWebUrl } from '../../server/plugin/index.js'
import { linksOf } from './links.js'
import { linkMail } from './mail.js'
import { routes } from './routes.js'
import { signInMethod } from './sign-in.js'

export interface MagicLinkOptions {
  /** The page that a link opens: a path below the server's `url`, or a URL. Default: `/magic-link`. */
  page?: string
}

const PAGE = 'a path or a URL, with no fragment'
const isPage = (text: string) => (text.startsWith('/') || parseWebUrl(text)) && !text.includes('#')
const schema = z.object({ page: z.string(PAGE).refine(isPage, PAGE).default('/magic-link') })

/**
 * Signing in with a link that comes by mail.
 *
 * @example
 * defineConfig({ plugins: [magicLink()] })
 */
export function magicLink(options: MagicLinkOptions = {}) {
  const { page } = parseOptions(schema, options)
  return definePlugin({
    id: 'magicLink',
    limits: { 'magic-link': { max: 100, per: '15m' } },
    config: ({ settings }) => ({ canSend: settings.hasMail }),
    routes,
    signInMethod,
    mail: { 'magic-link': (host, job) => linkMail(host, job, page) },
    async onContactChanged(host, user, { old }) {
      if (user.email !== old.email) await linksOf(host).dropAll(user.id)
    },
  })
}
