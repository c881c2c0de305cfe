import { spawnSync } from 'node:child_process'
import { existsSync, readdirSync } from 'node:fs'
import { homedir } from 'node:os'
import { delimiter, join } from 'node:path'
import { isReleaseRun } from './release-run.js'

const onPath = (name, more = []) =>
  [...(process.env.PATH ?? '').split(delimiter), ...more]
    .map((folder) => join(folder, name))
    .find((file) => existsSync(file))

const postgresFolders = (root = '/usr/lib/postgresql') =>
  existsSync(root) ? readdirSync(root).map((version) => join(root, version, 'bin')) : []

// Debian's packages install for Debian's own python3, which need not be the first on PATH.
function pythonWith(...modules) {
  const probe = `import importlib.util as u; assert all(u.find_spec(m) for m in ${JSON.stringify(modules)})`
  return ['/usr/bin/python3', onPath('python3')].find(
    (python) => python && spawnSync(python, ['-c', probe]).status === 0,
  )
}

const fullChromium = () => process.env.CHROMIUM ?? onPath('chromium') ?? onPath('google-chrome')

const apt = (packages) => `sudo apt-get install ${packages}`

const node = (version) => ({
  locate: () => [join(homedir(), `.cache/handstamp/node${version}/bin/node`)].find(existsSync),
  install: `micromamba create -y -p ~/.cache/handstamp/node${version} -c conda-forge nodejs=${version}`,
})

/** Each real service: where its program is, the command that installs it, and which run needs it. */
export const services = {
  // The headless shell is the same engine with no windows around it, and needs half the CPU time.
  chromium: {
    locate: () => process.env.CHROMIUM ?? onPath('chromium-headless-shell') ?? fullChromium(),
    install: apt('chromium-headless-shell fonts-noto-cjk'),
  },
  fullChromium: { locate: fullChromium, install: apt('chromium') },
  firefox: {
    locate: () => process.env.FIREFOX ?? onPath('firefox-esr') ?? onPath('firefox'),
    install: apt('firefox-esr'),
    isForRelease: true,
  },
  webkit: {
    locate: () => onPath('WebKitWebDriver'),
    install: apt('webkit2gtk-driver'),
    isForRelease: true,
  },
  xvfb: { locate: () => onPath('Xvfb'), install: apt('xvfb'), isForRelease: true },
  postgres: { locate: () => onPath('pg_ctl', postgresFolders()), install: apt('postgresql') },
  pgbouncer: { locate: () => onPath('pgbouncer', ['/usr/sbin']), install: apt('pgbouncer') },
  nginx: { locate: () => onPath('nginx', ['/usr/sbin']), install: apt('nginx-light') },
  sqlite3: { locate: () => onPath('sqlite3'), install: apt('sqlite3') },
  openssl: { locate: () => onPath('openssl'), install: apt('openssl') },
  simpleJwt: {
    locate: () => pythonWith('rest_framework_simplejwt', 'corsheaders'),
    install: apt('python3-djangorestframework-simplejwt python3-django-cors-headers'),
  },
  djoser: {
    locate: () => pythonWith('djoser', 'corsheaders'),
    install: apt('python3-djoser python3-django-cors-headers'),
  },
  // Only the package itself: it runs on Debian's Django and Simple JWT.
  djRestAuth: {
    locate: () => [join(homedir(), '.cache/handstamp/dj-rest-auth/dj_rest_auth')].find(existsSync),
    install:
      'micromamba create -y -p ~/.cache/handstamp/dj-rest-auth -c conda-forge --no-deps dj-rest-auth=3.0.0',
  },
  oauthToolkit: {
    locate: () => pythonWith('oauth2_provider', 'corsheaders'),
    install: apt('python3-django-oauth-toolkit python3-django-cors-headers'),
  },
  fastApi: {
    locate: () => pythonWith('fastapi', 'uvicorn', 'multipart', 'jwt'),
    install: apt('python3-fastapi python3-uvicorn python3-multipart python3-jwt'),
  },
  pyJwt: {
    locate: () => pythonWith('jwt', 'cryptography'),
    install: apt('python3-jwt python3-cryptography'),
  },
  laravel: {
    locate: () => (existsSync('/usr/share/php/Illuminate') ? onPath('php') : undefined),
    install: apt('php-cli php-laravel-framework'),
  },
  simpleSamlPhp: {
    locate: () => (existsSync('/usr/share/simplesamlphp/www') ? onPath('php') : undefined),
    install: apt('simplesamlphp php-cli php-xml php-mbstring php-intl'),
  },
  pySaml2: {
    locate: () => onPath('xmlsec1') && pythonWith('saml2'),
    install: apt('python3-pysaml2 xmlsec1'),
  },
  authlib: {
    locate: () => pythonWith('authlib', 'requests'),
    install: apt('python3-authlib python3-requests'),
  },
  modAuthOpenIdc: {
    locate: () =>
      existsSync('/usr/lib/apache2/modules/mod_auth_openidc.so')
        ? onPath('apache2', ['/usr/sbin'])
        : undefined,
    install: apt('apache2-bin libapache2-mod-auth-openidc'),
  },
  oauth2Proxy: {
    locate: () => onPath('oauth2-proxy', [join(homedir(), '.cache/handstamp/oauth2-proxy/bin')]),
    install: 'micromamba create -y -p ~/.cache/handstamp/oauth2-proxy -c conda-forge oauth2-proxy',
  },
  prlimit: { locate: () => onPath('prlimit'), install: apt('util-linux') },
  node22: node(22),
  node24: { ...node(24), isForRelease: true },
  dotnet: {
    locate: () => onPath('dotnet', [join(homedir(), '.cache/handstamp/dotnet/lib/dotnet')]),
    install: 'micromamba create -y -p ~/.cache/handstamp/dotnet -c conda-forge dotnet',
  },
}

/** Whether this run has tests for a service. */
export const isNeeded = (name: keyof typeof services) =>
  isReleaseRun || !services[name].isForRelease

/** The path of a service's program. Throws if it is missing. */
export function programOf(name: keyof typeof services) {
  const program = services[name].locate()
  if (!program) throw new Error(`${name} is missing. Install it with: ${services[name].install}`)
  return program
}
