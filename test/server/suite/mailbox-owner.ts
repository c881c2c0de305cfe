import { setTimeout as sleep } from 'node:timers/promises'
import { expect, test } from 'vitest'
import { addPasskey, signInWithPasskey } from '../support/authenticator.js'
import { outcomes, PASSWORD } from '../support/browser.js'
import { addSecondFactor, codeIn, tokenIn } from '../support/server.js'

const EMAIL = 'owner@example.test'
const NEW = 'another long phrase'

export function mailboxOwnerSuite(start) {
  /** A stranger has signed up with the owner's email, is signed in, and has linked a provider. */
  async function withStranger(options) {
    const server = await start({ mail: true, codeSignIn: true, ...options })
    const [stranger, owner] = [server.browser(), server.browser()]
    const fields = { email: EMAIL, phone: '13800138000', password: PASSWORD }
    const { id } = (await stranger.post('/auth/sign-up', fields)).body.user
    await stranger.signIn(EMAIL)
    const identity = { provider: 'acme', subject: '1', user_id: id, linked_at: 0 }
    await server.auth.db.insertInto('auth_identities').values(identity).execute()
    const [confirmation] = await server.mails()
    return { server, stranger, owner, confirmation }
  }

  async function signInByMail(server, browser) {
    await browser.post('/auth/code', { identifier: EMAIL })
    const mail = (await server.mails()).at(-1)
    const reply = await browser.post('/auth/sign-in', { identifier: EMAIL, code: codeIn(mail) })
    return { mail, reply }
  }

  test("a first sign-in by mailed code drops a stranger's password, sessions and providers", async () => {
    const { server, stranger, owner } = await withStranger({ sendCode: () => false })
    await stranger.post('/auth/email', { email: 'stranger@example.test' })
    const token = tokenIn((await server.mails())[0])

    const { mail, reply } = await signInByMail(server, owner)
    expect(mail.text).toContain('removes its password')
    expect(reply.body.user).toMatchObject({ hasPassword: false, emailVerified: true, phone: null })
    expect((await stranger.refresh()).outcome).toBe('401 session-ended')
    expect((await stranger.signIn(EMAIL)).status).toBe(401)
    expect((await stranger.post('/auth/email/verify', { token })).status).toBe(400)
    expect(await server.rows('auth_identities')).toEqual([])

    expect((await owner.get('/auth/password')).body).toEqual({ dropped: true })
    await owner.post('/auth/password', { password: NEW })
    expect((await owner.get('/auth/password')).body).toEqual({ dropped: false })
    expect((await signInByMail(server, server.browser())).reply.body.user.hasPassword).toBe(true)
  })

  test("a stranger's request that was waiting while their session ended adds no sign-in method", async () => {
    const { server, stranger } = await withStranger()
    let waiting
    await server.auth.db.transaction().execute(async (db) => {
      await db.updateTable('auth_users').set({ stamp: 1 }).execute()
      await db.deleteFrom('auth_sessions').execute()
      waiting = [
        stranger.post('/auth/email', { email: 'stranger@example.test' }),
        stranger.patch('/auth/me', { phone: '13900139000' }),
      ]
      // Time to pass the first check of the session. A request that is slower is refused by that.
      await sleep(100)
    })
    expect(await outcomes(waiting)).toEqual(['401 unauthenticated', '401 unauthenticated'])
  })

  test('a confirmation link drops nothing, and nor does a code after it', async () => {
    const { server, stranger, owner, confirmation } = await withStranger()
    await owner.post('/auth/email/verify', { token: tokenIn(confirmation) })
    const { mail, reply } = await signInByMail(server, owner)
    expect([mail.text.includes('removes'), reply.body.user.hasPassword]).toEqual([false, true])
    expect((await stranger.refresh()).status).toBe(200)
    expect(await server.rows('auth_identities')).toHaveLength(1)
  })

  test('a code drops nothing if an administrator gave the email', async () => {
    const server = await start({ mail: true, codeSignIn: true })
    const kim = await server.signedIn('kim', { email: EMAIL })
    const { reply } = await signInByMail(server, server.browser())
    expect(reply.body.user).toMatchObject({ hasPassword: true, emailVerified: true })
    expect((await kim.refresh()).status).toBe(200)
  })

  test('an email that a user set while mail was off counts as unproved too', async () => {
    const server = await start({ mail: true, codeSignIn: true })
    const stranger = await server.signedIn('stranger')
    stranger.auth = await server.another({ sendMail: undefined, codeSignIn: false })
    await stranger.post('/auth/email', { email: EMAIL })
    await stranger.auth.close()
    expect((await signInByMail(server, server.browser())).reply.body.user.hasPassword).toBe(false)
  })

  test('a wrong code, or one that came by SMS, proves nothing about the mailbox', async () => {
    const texts = []
    const { server, owner } = await withStranger({ sendCode: ({ code }) => texts.push(code) })
    await owner.post('/auth/code', { identifier: EMAIL })
    await server.mails()
    await owner.post('/auth/sign-in', { identifier: EMAIL, code: '1' })
    const { body } = await owner.post('/auth/sign-in', { identifier: EMAIL, code: texts[0] })
    expect(body.user).toMatchObject({ hasPassword: true, emailVerified: false })
  })

  test('the second factor stays, as it does in a reset', async () => {
    const { server, stranger, owner } = await withStranger({ secondFactor: true })
    const { recoveryCodes } = await addSecondFactor(stranger)
    const { challenge } = (await signInByMail(server, owner)).reply.body
    expect((await stranger.me()).status).toBe(401)
    const { body } = await owner.post('/auth/sign-in', { challenge, code: recoveryCodes[0] })
    expect(body.user.hasPassword).toBe(false)
  })

  const PROOFS = {
    'a code': async (server, owner) => (await signInByMail(server, owner)).reply,
    async 'a reset'(server, owner) {
      await owner.post('/auth/password/forgot', { identifier: EMAIL })
      const token = tokenIn((await server.mails()).at(-1))
      await owner.post('/auth/password/reset', { token, password: NEW })
      return owner.signIn(EMAIL, NEW)
    },
  }
  test.for(Object.keys(PROOFS))(
    "after %s, a stranger's authenticator admits neither of them until it is removed",
    async (proof) => {
      const { server, stranger, owner } = await withStranger({ secondFactor: true, passkeys: true })
      const key = await addPasskey(stranger)
      await addSecondFactor(stranger)
      expect((await PROOFS[proof](server, owner)).body.challenge.type).toBe('totp')
      expect((await stranger.refresh()).outcome).toBe('401 session-ended')
      expect((await stranger.signIn(EMAIL)).outcome).toBe('401 invalid-credentials')
      expect((await signInWithPasskey(stranger, key)).outcome).toBe('401 invalid-credentials')

      await server.auth.users.removeSecondFactor((await server.auth.users.find(EMAIL)).id)
      expect((await PROOFS[proof](server, owner)).outcome).toBe('200')
    },
  )

  test('a reset link tells what it will remove, and checking it spends nothing', async () => {
    const { server, owner, confirmation } = await withStranger({ sendCode: () => false })
    await owner.post('/auth/password/forgot', { identifier: EMAIL })
    const [mail] = await server.mails()
    const check = (token) => owner.post('/auth/password/reset/check', { token })
    const token = tokenIn(mail)
    expect(mail.text).toContain('also removes its other ways to sign in')
    expect((await check(token)).body).toEqual({
      email: EMAIL,
      hasPassword: true,
      removes: { providers: ['acme'], phone: true },
    })
    expect((await check(tokenIn(confirmation))).outcome).toBe('400 invalid-token')
    expect((await owner.post('/auth/password/reset', { token, password: NEW })).status).toBe(204)
    expect((await check(token)).outcome).toBe('400 invalid-token')
  })
}
