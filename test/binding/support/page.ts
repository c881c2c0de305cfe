// An app's page. Its query names the service, and for the auth server where that is.
import { createSession } from 'handstamp'
import { handstampGateway, handstampServer } from 'handstamp/backends'

const baseURL = new URLSearchParams(location.search).get('server')
const backend = baseURL === null ? handstampGateway() : handstampServer({ baseURL })
Object.assign(window, { session: createSession({ backend }) })
