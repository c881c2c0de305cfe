import { createI18n } from 'vue-i18n'
import type { Failure } from '../api/failure.js'
import { readPreference, savePreference } from '../preferences.js'
import type english from './en.js'

export type Messages = typeof english
type Language = keyof typeof catalogues

const catalogues = { en: () => import('./en.js'), 'zh-CN': () => import('./zh-CN.js') }

export const i18n = createI18n({ legacy: false, locale: 'en' as string })
export const { t, te, tm, locale } = i18n.global

async function show(language: Language): Promise<void> {
  i18n.global.setLocaleMessage(language, (await catalogues[language]()).default)
  locale.value = document.documentElement.lang = language
}

export const restoreLanguage = (): Promise<void> =>
  show((readPreference('language') ?? navigator.language).startsWith('zh') ? 'zh-CN' : 'en')

export function chooseLanguage(language: Language): Promise<void> {
  savePreference('language', language)
  return show(language)
}

/** The translation of a name that the server chose, or else the name itself. */
export const named = (group: string, name: string): string =>
  /^[\w -]+$/.test(name) && te(`${group}.${name}`) ? t(`${group}.${name}`) : name

export function explain({ code, detail, retryAfter }: Failure): string {
  if (code === 'rate-limited' && retryAfter) {
    const inWords = new Intl.RelativeTimeFormat(locale.value)
    const when =
      retryAfter < 90
        ? inWords.format(retryAfter, 'second')
        : inWords.format(Math.ceil(retryAfter / 60), 'minute')
    return t('errors.retry-at', { when })
  }
  return te(`errors.${code}`) ? t(`errors.${code}`) : (detail ?? t('errors.unexpected'))
}
