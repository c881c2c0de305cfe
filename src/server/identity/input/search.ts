import { sql, type Expression } from 'kysely'
import { fold, plain, withoutSeparators } from './identifiers.js'

/** Letters that Unicode does not split into a plain letter and an accent. */
const PLAIN_LETTERS: Record<string, string> = {
  æ: 'ae',
  đ: 'd',
  ı: 'i',
  ł: 'l',
  ø: 'o',
  œ: 'oe',
  ß: 'ss',
}

/** With fewer digits left, dropping the leading zeros would match nearly every phone number. */
const MIN_NATIONAL_DIGITS = 5

/** Only the marks of Latin, Greek and Cyrillic: in other scripts a mark is part of the letter. */
function withoutAccents(folded: string): string {
  const bare = folded.normalize('NFD').replace(/[\u0300-\u036f]/g, '')
  return bare.normalize('NFC').replace(/\P{ASCII}/gu, (letter) => PLAIN_LETTERS[letter] ?? letter)
}

/** The column `search`. */
export const searchTextOf = (names: (string | null)[]): string =>
  withoutAccents(fold(names.filter(Boolean).join('\n')))

/** `020 7946 1137` and `0044 20…` begin with zeros that the stored `+4420…` does not have. */
function phoneTermsOf(search: string): string[] {
  const digits = withoutSeparators(plain(search).replace('(0)', ''))
  if (!/^\+?\d+$/.test(digits)) return []
  const national = digits.replace(/^0+/, '')
  return national.length < MIN_NATIONAL_DIGITS ? [digits] : [digits, national]
}

/** `%` and `_` stand for themselves. */
const contains = (term: string) =>
  sql<boolean>`search like ${`%${term.replace(/[!%_]/g, '!$&')}%`} escape '!'`

/** What `search` asks for: a user must hold every term of any one of these lists. */
export function termsOf(search: string): string[][] {
  const words = searchTextOf([search])
    .split(/[\s,]+/)
    .filter(Boolean)
  const phones = phoneTermsOf(search).map((term) => [term])
  return words.length > 0 ? [...phones, words] : phones
}

/** The users with this id, this phone number, or every word of `search` in any order. */
export function matchesSearch(search: string): Expression<boolean> {
  const holdsAll = (terms: string[]) => sql`(${sql.join(terms.map(contains), sql` and `)})`
  const tests = [sql`auth_users.id = ${fold(search)}`, ...termsOf(search).map(holdsAll)]
  return sql<boolean>`(${sql.join(tests, sql` or `)})`
}
