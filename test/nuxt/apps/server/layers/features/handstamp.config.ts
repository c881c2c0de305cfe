import { apiKeys, oauthProvider, webhooks } from 'handstamp/plugins'
import { reports } from './reports.js'

export default {
  plugins: [
    reports,
    apiKeys({ scopes: ['read', 'write'] }),
    oauthProvider(JSON.parse(process.env.OAUTH ?? '{}')),
    webhooks({ endpoints: JSON.parse(process.env.ENDPOINTS ?? '[]') }),
  ],
  passkeys: true,
  secondFactor: true,
  codeSignIn: true,
  requireSecondFactor: ['auditor'],
  providers: JSON.parse(process.env.PROVIDERS ?? '[]'),
  sendCode: ({ user, code }) => console.log(`SMS to ${user.phone}: ${code}`),
  hooks: { beforeSignUp: ({ user }) => console.log(`The layer admits ${user.username}`) },
}
