import { saveDraft } from '../browser/draft.js'

/** Fills in the username, email or phone of this tab's next sign-in. */
export const suggestIdentifier = (identifier: string): void => saveDraft({ identifier })
