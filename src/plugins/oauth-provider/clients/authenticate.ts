import { unescape } from 'node:querystring'
import { isSame, type PluginRequest } from '../../../server/plugin/index.js'
import { invalidRequest, refusal } from '../errors.js'
import type { Parameters } from '../parameters.js'
import type { Provider } from '../provider.js'
import { hashOf, type Client } from './client.js'

interface Credentials {
  id: string
  secret?: string
}

export const invalidClient = (message = 'The client id or its secret is wrong.') =>
  refusal('invalid_client', message, 401, 'Basic realm="oauth"')

const formDecoded = (text: string) => unescape(text.replaceAll('+', ' '))

/** RFC 6749, section 2.3.1, has both parts form-encoded. Many clients send them as they are. */
function readingsOfBasic(authorization: string): Credentials[] {
  const pair = Buffer.from(authorization.slice('basic '.length), 'base64').toString()
  const [, id = '', secret = ''] = /^([^:]*):(.*)$/s.exec(pair) ?? []
  const readings = [{ id, secret }]
  if (/[%+]/.test(pair)) readings.unshift({ id: formDecoded(id), secret: formDecoded(secret) })
  return readings
}

function readingsOf(request: PluginRequest, form: Pick<Parameters, 'one'>): Credentials[] {
  const authorization = request.headers.get('authorization') ?? ''
  const [id, secret] = [form.one('client_id'), form.one('client_secret')]
  if (!/^basic /i.test(authorization)) return id ? [{ id, secret }] : []
  if (secret) throw invalidRequest('Send the secret in the header or in the form, and not in both.')
  return readingsOfBasic(authorization).filter((reading) => !id || reading.id === id)
}

function isRight({ secretHash }: Client, secret: string | undefined): boolean {
  if (!secretHash) return !secret
  return Boolean(secret) && isSame(hashOf(secret!), secretHash)
}

/** The client that sends a request. One with no secret is public, and has only to name itself. */
export async function authenticateClient(
  find: Provider['findClient'],
  request: PluginRequest,
  form: Pick<Parameters, 'one'>,
): Promise<Client> {
  const readings = readingsOf(request, form)
  if (readings.length === 0) throw invalidClient('The request names no one client.')
  for (const { id, secret } of readings) {
    const client = await find(id)
    if (client && isRight(client, secret)) return client
  }
  throw invalidClient()
}
