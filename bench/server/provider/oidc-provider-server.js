import { openOidcProvider } from './oidc-provider-options.js'

const server = openOidcProvider(process.argv[2]).provider.listen(0, '127.0.0.1', () =>
  console.log(`http://127.0.0.1:${server.address().port}`),
)
