import type { Logger } from '../logger.js'
import type { DeviceBinding } from './binding.js'
import { DEFAULT_TTL_MS, warnOfShortTtl } from './option.js'
import type { Surroundings } from './types.js'

export interface BindingServices {
  /** Only with the option `deviceBinding`. */
  binding: DeviceBinding | undefined
  /**
   * The same for the browser's two requests, which are answered with the option off too. A 404
   * would make the browser delete its key, which a process with the option on still asks for.
   */
  loadBinding(): Promise<DeviceBinding>
}

/** With the option off, it loads nothing until a browser comes that has a key. */
export async function openBinding(
  ttlMs: number | undefined,
  log: Logger,
  surroundings: Omit<Surroundings, 'ttlMs' | 'now'>,
): Promise<BindingServices> {
  let loaded: DeviceBinding | undefined
  async function loadBinding(): Promise<DeviceBinding> {
    const { createDeviceBinding } = await import('./binding.js')
    const now = () => Date.now()
    return (loaded ??= createDeviceBinding({
      ...surroundings,
      ttlMs: ttlMs ?? DEFAULT_TTL_MS,
      now,
    }))
  }
  if (!ttlMs) return { binding: undefined, loadBinding }
  warnOfShortTtl(ttlMs, log)
  return { binding: await loadBinding(), loadBinding }
}
