import { AuthError } from '../../server/plugin/index.js'

/** A refusal with one of the `error` codes that the OAuth specifications define. */
export const refusal = (error: string, message: string, status = 400, challenge?: string) =>
  new AuthError(status, 'oauth-refused', message, {
    extra: { error },
    headers: challenge ? { 'www-authenticate': challenge } : undefined,
  })

export const invalidRequest = (message: string) => refusal('invalid_request', message)
export const invalidGrant = (message: string) => refusal('invalid_grant', message)

/** For the pages, whose address names a request that is kept for a while. */
export const requestExpired = () =>
  new AuthError(400, 'invalid-token', 'This request has expired. Start again from the app.')

/** For a browser that has come with a request which cannot be answered to its app. */
export const refuseAsPage = ({ status, message }: AuthError) =>
  new Response(`This request cannot be answered. ${message}\n`, {
    status,
    headers: { 'content-type': 'text/plain; charset=utf-8' },
  })
