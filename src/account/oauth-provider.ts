import type { Session } from '../core/index.js'
import { ignoreNotFound } from './call.js'
import { callRoute } from './plugin-calls.js'
import type {
  AppClient,
  AppClientSettings,
  AppRequest,
  AppSignOut,
  ConnectedApp,
  ConsentQuestion,
  ConsentStep,
  Page,
  PageQuery,
} from './types.js'

type AppList = { items: ConnectedApp[] }

/** What has brought the browser to the consent page. `id` is `request` in that page's query. */
export function getAppRequest(session: Session, id: string): Promise<AppRequest> {
  return callRoute(session, 'GET /auth/oauth/requests/{id}', { params: { id }, asAnyone: true })
}

/**
 * Says what comes next for the signed-in user. Call it with no `allow` first, and with it once the
 * user has agreed to the question. It is safe to repeat.
 *
 * @example
 * const next = await answerAppRequest(session, id)
 * if (next.step === 'done') location.replace(next.redirect)
 */
export function answerAppRequest(
  session: Session,
  id: string,
  input: { allow?: true } = {},
): Promise<ConsentStep> {
  return callRoute(session, 'POST /auth/oauth/requests/{id}/answer', { params: { id }, input })
}

/** Gives the URL that tells the app that it gets no access. */
export function cancelAppRequest(session: Session, id: string): Promise<{ redirect: string }> {
  const options = { params: { id }, asAnyone: true }
  return callRoute(session, 'POST /auth/oauth/requests/{id}/cancel', options)
}

/** What the device that shows this code asks for. Letter case and the dash do not matter. */
export function checkDeviceCode(session: Session, userCode: string): Promise<ConsentQuestion> {
  return callRoute(session, 'POST /auth/oauth/device/check', { input: { userCode } })
}

/** Allowing a device needs a recent sign-in. The same answer is safe to repeat. */
export function answerDeviceCode(
  session: Session,
  input: { userCode: string; allow: boolean },
): Promise<void> {
  return callRoute(session, 'POST /auth/oauth/device/answer', { input })
}

/** Which app asks for a sign-out. `id` is `request` in the query of the end-session page. */
export function getAppSignOut(session: Session, id: string): Promise<AppSignOut> {
  return callRoute(session, 'GET /auth/oauth/logouts/{id}', { params: { id }, asAnyone: true })
}

/** Whether the signed-in user must agree before that sign-out. */
export function checkAppSignOut(session: Session, id: string): Promise<{ mustAsk: boolean }> {
  return callRoute(session, 'GET /auth/oauth/logouts/{id}/check', { params: { id } })
}

export async function listConnectedApps(session: Session): Promise<ConnectedApp[]> {
  return (await callRoute<AppList>(session, 'GET /auth/apps')).items
}

/** Ends the app's access, and takes back the user's consent. */
export function removeConnectedApp(session: Session, clientId: string): Promise<void> {
  return callRoute(session, 'POST /auth/apps/remove', { input: { clientId } })
}

/** For the site's administrator: the connected apps of the user with this id. */
export async function adminListConnectedApps(
  session: Session,
  id: string,
): Promise<ConnectedApp[]> {
  const options = { params: { id } }
  return (await callRoute<AppList>(session, 'GET /auth/admin/users/{id}/apps', options)).items
}

export function adminRemoveConnectedApp(
  session: Session,
  id: string,
  clientId: string,
): Promise<void> {
  const options = { params: { id }, input: { clientId } }
  return callRoute(session, 'POST /auth/admin/users/{id}/apps/remove', options)
}

/** Your own clients, with those of the config file first, or those that registered themselves. */
export function adminListClients(
  session: Session,
  input: Omit<PageQuery, 'page'> & { of?: 'own' | 'self-registered' } = {},
): Promise<Omit<Page<AppClient>, 'total'>> {
  return callRoute(session, 'GET /auth/admin/oauth/clients', { input })
}

/** The secret is shown only this once. This and the calls below need a recent sign-in. */
export function adminCreateClient(
  session: Session,
  input: Partial<AppClientSettings> & { name: string; hasSecret: boolean },
): Promise<AppClient & { secret?: string }> {
  return callRoute(session, 'POST /auth/admin/oauth/clients', { input, once: true })
}

/** Sets all the settings of the client with this `key`. */
export function adminUpdateClient(
  session: Session,
  key: string,
  input: AppClientSettings,
): Promise<AppClient> {
  return callRoute(session, 'PUT /auth/admin/oauth/clients/{key}', { params: { key }, input })
}

/** The old secret stops working at once. */
export function adminReplaceClientSecret(
  session: Session,
  key: string,
): Promise<{ secret: string }> {
  const options = { params: { key }, once: true }
  return callRoute(session, 'POST /auth/admin/oauth/clients/{key}/secret', options)
}

export function adminDeleteClient(session: Session, key: string): Promise<void> {
  return callRoute(session, 'DELETE /auth/admin/oauth/clients/{key}', { params: { key } }).catch(
    ignoreNotFound,
  )
}
