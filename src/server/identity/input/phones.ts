import type * as Library from 'libphonenumber-js/max'
import { loadPhoneLibrary } from '../../../service/phone-library/load.cjs'

let library: typeof Library | undefined

/** Every country's rules take megabytes, so a server that meets no number never loads them. */
function loadLibrary(): typeof Library {
  return (library ??= loadPhoneLibrary())
}

export const isPhoneRegion = (code: string): boolean => loadLibrary().isSupportedCountry(code)

const parse = (text: string, region?: string): Library.PhoneNumber | undefined =>
  loadLibrary().parsePhoneNumberFromString(text, region as Library.CountryCode)

/** A number that is copied from a contact card can carry invisible direction marks. */
const SEPARATORS = /[\s()./\p{Pd}\p{Cf}]+/gu

/** The runs of digits as they were typed. A leading `00` becomes `+`. */
function groupsOf(text: string): string[] {
  // In "+44 (0)20", the zero is dialled only from within the country.
  const dialled = text.normalize('NFKC').replace(/(?<=\d\s*)\(0\)/, ' ')
  const spaced = dialled.replace(SEPARATORS, ' ').trim()
  return spaced.replace(/^0 ?0/, '+').split(' ')
}

export const looksLikePhone = (text: string) => /^\+?\d{6,17}$/.test(groupsOf(text).join(''))

const digitsAfterFirst = (groups: string[]) => groups.slice(1).join('').length

/** Many numbers are valid in several countries, and only the way they are written tells which. */
function isWrittenLocally(groups: string[], number: Library.PhoneNumber): boolean {
  const digits = groups.join('')
  if (`+${digits}` === number.number) return true

  const usualGroups = groupsOf(number.formatNational())
  const mayBeMobile = number.getType()?.includes('MOBILE') ?? false
  // People leave the trunk prefix off a mobile number, but not off an area code.
  if (digits !== usualGroups.join('') && !mayBeMobile) return false
  // "1 (415) 555-0132" has the digits of the Chinese "141 5555 0132", but breaks sooner.
  return digitsAfterFirst(groups) <= digitsAfterFirst(usualGroups)
}

/** The E.164 form of a number. `region` is its country if it was typed with no country code. */
export function parsePhone(text: string, region?: string): string | undefined {
  if (!looksLikePhone(text)) return undefined
  const groups = groupsOf(text)
  const digits = groups.join('')
  const number = parse(digits, region)
  // Only the length is checked here, since countries open new ranges faster than servers update.
  if (digits.startsWith('+')) return number?.isPossible() ? number.number : undefined
  return number?.isValid() && isWrittenLocally(groups, number) ? number.number : undefined
}

/** How a row without `phone_parsed` holds a number: as typed, or eleven digits as Chinese. */
export function unparsedPhone(text: string): string | undefined {
  const digits = groupsOf(text).join('')
  if (/^1[3-9]\d{9}$/.test(digits)) return `+86${digits}`
  return /^\+[1-9]\d{6,14}$/.test(digits) ? digits : undefined
}
