import type { BindingTable } from '../../service/device-binding/types.js'
import type { SessionTable } from './table.js'

export const bindingTableOf = (table: SessionTable): BindingTable => ({
  read: (id) => table.read(id),
  register: (id, device_key, device_fallback) =>
    table.update(id, { device_key: null }, { device_key, device_fallback }),
  dropFallback: (id) => table.update(id, {}, { device_fallback: null }),
})
