import { copiesStop, ownersStay } from './binding.js'
import { cookieLasts, onlyRefusalEnds, signOutsHold } from './endings.js'
import { oneRenewal, renewalsFinish } from './renewals.js'
import { rightUser, sentAgainOnce, tokensStayHidden } from './tokens.js'

/** The gateway's rules by their numbers. Rules 9 and 10 are about HTTP, which test/gateway covers. */
export const RULES = {
  1: cookieLasts,
  2: oneRenewal,
  3: renewalsFinish,
  4: onlyRefusalEnds,
  5: sentAgainOnce,
  6: tokensStayHidden,
  7: signOutsHold,
  8: rightUser,
  11: copiesStop,
  12: ownersStay,
}
