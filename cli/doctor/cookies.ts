import { fault, note, ok, type Finding } from './finding.js'
import { isLoopback, siteOf } from './site.js'

const MAX_COOKIE_BYTES = 4096

/** Judges `Set-Cookie` lines from `api` as a browser on a page of `app` would. It names no value. */
export function judgeCookies(lines: string[], api: URL, app: URL = api): Finding[] {
  if (siteOf(api) !== siteOf(app)) {
    const text = `${app.origin} and ${api.origin} are different sites, so browsers drop the cookies.`
    return [fault(text, "Serve both from one site, or proxy the API through the app's origin.")]
  }
  const cookies = new Map(
    lines
      .map(parseCookie)
      .filter((c) => c.value)
      .map((c) => [c.name, c]),
  )
  const findings = [...cookies.values()].flatMap((cookie) => judge(cookie, api, app) ?? [])
  return findings.length || !cookies.size ? findings : [ok('Browsers will keep the cookies.')]
}

function parseCookie(line: string) {
  const [[name, value] = ['', ''], ...rest] = line.split(';').map((part): [string, string] => {
    const [key = '', ...pieces] = part.trim().split('=')
    return [key, pieces.join('=')]
  })
  const attributes = new Map(rest.map(([key, text]) => [key.toLowerCase(), text.toLowerCase()]))
  return { name, value, attributes }
}

function judge({ name, value, attributes }: ReturnType<typeof parseCookie>, api: URL, app: URL) {
  const dropped = (why: string, cure: string) =>
    fault(`Browsers drop the cookie ${name}: ${why}.`, cure)
  const isSecure = attributes.has('secure')
  const domain = attributes.get('domain')?.replace(/^\./, '')
  const covers = ({ hostname }: URL) =>
    domain ? `.${hostname}`.endsWith(`.${domain}`) : hostname === api.hostname

  if (Buffer.byteLength(name + value) > MAX_COOKIE_BYTES) {
    return dropped(`it is over ${MAX_COOKIE_BYTES} bytes`, 'Keep less in it.')
  }
  if (!covers(api)) {
    return dropped(`its Domain is ${domain}`, `Leave Domain out, or make it cover ${api.hostname}.`)
  }
  if (attributes.get('samesite') === 'none' && !isSecure) {
    return dropped('SameSite=None needs Secure', 'Use SameSite=Lax, or add Secure.')
  }
  if (/^__(Host|Secure)-/.test(name) && !isSecure) {
    return dropped('its prefix needs Secure', 'Add Secure.')
  }
  if (name.startsWith('__Host-') && (domain || attributes.get('path') !== '/')) {
    return dropped('its prefix needs Path=/ and no Domain', 'Set it so.')
  }
  if (name === 'XSRF-TOKEN' && !covers(app)) {
    const text = `A page on ${app.hostname} cannot read the cookie ${name}.`
    return fault(text, 'Set SESSION_DOMAIN to the domain that the app and the API share.')
  }
  if (isSecure && api.protocol === 'http:') {
    const cure = 'Use https, or leave Secure out in development.'
    return isLoopback(api)
      ? note(`Safari drops the cookie ${name}: it is Secure, and comes over http.`, cure)
      : dropped('it is Secure, and comes over http', cure)
  }
  return undefined
}
