import { lstatSync, mkdirSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { Refusal } from '../refusal.js'

const NAMES_SHOWN = 3

function write(folder: string, files: Record<string, string | Buffer>): void {
  const taken = Object.keys(files).filter((path) =>
    lstatSync(join(folder, path), { throwIfNoEntry: false }),
  )
  if (taken.length > 0) {
    const more = taken.length > NAMES_SHOWN ? ` and ${taken.length - NAMES_SHOWN} more` : ''
    const names = taken.slice(0, NAMES_SHOWN).join(', ') + more
    throw new Refusal(`${folder} already has ${names}. Nothing was written. Choose another folder.`)
  }
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true })
    writeFileSync(join(folder, path), content, { flag: 'wx' })
  }
}

/** Writes all of `files` below `folder`, or none if any of them is there already. */
export function writeNewFiles(folder: string, files: Record<string, string | Buffer>): void {
  try {
    write(folder, files)
  } catch (error) {
    const { syscall, message } = error as NodeJS.ErrnoException
    throw syscall ? new Refusal(`${folder} cannot be written: ${message}`) : error
  }
}
