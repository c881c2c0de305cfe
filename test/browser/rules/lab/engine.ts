import { inject } from 'vitest'
import { launchFullChromium } from '../../../services/chromium.js'
import { describeWith } from '../../../services/describe-with.js'
import { launchWebKit } from '../../../services/webkit/launch.js'

/** `npm run test:webkit` runs the same files in WebKit. */
export const isWebKit = inject('browser') === 'webkit'

export const launchBrowser = isWebKit ? launchWebKit : launchFullChromium
export const describeInBrowser = isWebKit
  ? describeWith('webkit', 'xvfb')
  : describeWith('fullChromium')
