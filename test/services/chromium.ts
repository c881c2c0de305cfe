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

/**
 * A browser context for tests that call `route`. The first route switches interception on, and a page
 * that is already open can get one more request past it. So this context intercepts from the start.
 */
export async function newRoutableContext(browser, options) {
  const context = await browser.newContext(options)
  await context.route('http://nowhere.test/', (route) => route.abort())
  return context
}
