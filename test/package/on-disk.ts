import * as fs from 'node:fs'
import { join } from 'node:path'

/** Counts as `du` does on a disk with blocks of 4 KB, whatever this machine's disk is. */
export const bytesOnDisk = (folder) =>
  fs
    .readdirSync(folder, { recursive: true })
    .map((path) => Math.ceil(fs.lstatSync(join(folder, path)).size / 4096) * 4096)
    .reduce((sum, bytes) => sum + bytes)
