import { oauthProvider } from 'handstamp/plugins'

export default { plugins: [oauthProvider(JSON.parse(process.env.PROVIDER_OPTIONS))] }
