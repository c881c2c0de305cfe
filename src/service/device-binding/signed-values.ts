import { hash } from 'node:crypto'
import { isSame } from '../secrets/vault.js'
import type { Surroundings } from './types.js'

/** Each kind has a key of its own, so that none passes for another. */
type Kind = 'sign-in-cookie' | 'short-cookie' | 'registration' | 'challenge'

export const digestOf = (text: string): string => hash('sha256', text, 'base64url')

/** Texts that only this service can have made, for one session. Nothing of them is stored. */
export function createSignedValues({ vault }: Pick<Surroundings, 'vault'>) {
  return {
    /** `content` has no dot. */
    sign: (kind: Kind, id: string, content: string | number): string =>
      `${content}.${vault.mac(`device-${kind}`, `${id} ${content}`)}`,

    /** The content, or nothing for a forgery. */
    read(kind: Kind, id: string, text: string): string | undefined {
      const [content, given = ''] = text.split('.')
      const macs = vault.macs(`device-${kind}`, `${id} ${content}`)
      return macs.some((mac) => isSame(given, mac)) ? content : undefined
    },
  }
}
