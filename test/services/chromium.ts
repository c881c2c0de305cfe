import { chromium } from '@playwright/test'
import { programOf } from './find.js'

/** Starts headless Chromium. Every name under `.test` leads to loopback, and no other resolves. */
export function launchChromium(options = {}) {
  return chromium.launch({
    executablePath: programOf('chromium'),
    args: [
      '--host-resolver-rules=MAP *.test 127.0.0.1, MAP localhost 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
      '--no-proxy-server',
      '--disable-quic',
    ],
    ...options,
  })
}

/** The browser that people run, for the session's rules and the benchmarks. */
export function launchFullChromium(options = {}) {
  return launchChromium({ executablePath: programOf('fullChromium'), ...options })
}
