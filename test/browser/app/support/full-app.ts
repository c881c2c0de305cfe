import { expect } from 'vitest'
import { freePort } from '../../../services/listen.js'
import { button, enter, fill } from './actions.js'
import { startMailbox, startProvider } from './services.js'

export const VERIFY_LINK = /http\S+\/verify-email#token=\S+/
export const RESET_LINK = /http\S+\/reset-password#token=\S+/
export const CODE = /\b\d{6,8}\b/

/** The app with every sign-in method on, a real SMTP server and a real OpenID provider. */
export async function startFullApp(pages, options) {
  const port = await freePort()
  const url = `http://app.test:${port}`
  const provider = await startProvider(url)
  const mailbox = await startMailbox()
  pages.atEnd(provider.stop)
  pages.atEnd(mailbox.stop)
  const app = await pages.startApp({
    port,
    url,
    smtpUrl: mailbox.url,
    mailFrom: 'app@example.test',
    codeSignIn: true,
    secondFactor: true,
    providers: [provider.options],
    ...options,
  })

  return {
    ...app,
    mailbox,
    provider,
    userWithMail: (name, fields) =>
      app.newUser({ email: `${name}@example.test`, emailVerified: true, ...fields }),

    async signInByCode(page, email) {
      await button(page, 'Sign in with a code').click()
      await button(page, 'Send a code').waitFor()
      await enter(page, 'Username, email or phone', email)
      await enter(page, 'The code we sent', await mailbox.take(email, CODE))
    },
  }
}

export async function atProvider(page, who) {
  await fill(page, { Who: who })
  expect(new URL(page.url()).hostname).toBe('localhost')
  await button(page, 'Continue').click()
}
