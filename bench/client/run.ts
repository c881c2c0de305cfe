// The client beside its peers, as Markdown. `speed` or `faults` runs one half.
import { execSync } from 'node:child_process'
import { existsSync } from 'node:fs'
import { launchFullChromium } from '../../test/services/chromium.js'
import { compareFaults } from './faults.js'
import { measureInstalls } from './install.js'
import { compareOverhead } from './overhead.js'
import { measureScale } from './scale.js'

const here = new URL('.', import.meta.url)
const [half] = process.argv.slice(2)
if (!existsSync(new URL('node_modules/axios-jwt', here))) {
  execSync('npm ci --ignore-scripts --no-audit --no-fund', { cwd: here, stdio: ['ignore', 2, 2] })
}

const browser = await launchFullChromium()
console.log(`## The client\n\nChromium ${browser.version()} and Node ${process.versions.node}.\n`)
try {
  if (half !== 'speed' && !(await compareFaults(browser))) process.exitCode = 1
  if (half !== 'faults') {
    console.log('\n| Work | Result |\n| --- | --- |')
    await compareOverhead(browser)
    await measureScale()
    measureInstalls()
  }
} finally {
  await browser.close()
}
