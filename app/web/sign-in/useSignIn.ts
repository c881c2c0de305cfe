import { SessionError } from 'handstamp'
import { problemOf } from 'handstamp/account'
import { inject, provide, reactive, type InjectionKey } from 'vue'
import type { Failure } from '../api/failure.js'
import { session } from '../session.js'

type Credentials = Parameters<typeof session.signIn>[0]

interface Start {
  identifier?: string
  /** In the dialog over a page, where leaving would lose what the user has typed there. */
  isOverPage?: boolean
}

/** What the steps of a sign-in share. It does not navigate: the route guard does that. */
function createFlow({ identifier = '', isOverPage = false }: Start) {
  const flow = reactive({
    step: 'password' as 'password' | 'ask-for-code' | 'code' | 'challenge',
    identifier,
    isOverPage,
    remember: true,
    challenge: undefined as SessionError['challenge'],
    /** Why the user is back at the first step. */
    setback: undefined as Failure | undefined,

    async send(credentials: Credentials): Promise<void> {
      flow.setback = undefined
      try {
        await session.signIn(credentials, { remember: flow.remember })
      } catch (error) {
        if (error instanceof SessionError && error.code === 'challenge') {
          Object.assign(flow, { step: 'challenge', challenge: error.challenge })
        } else if (problemOf(error)?.code === 'challenge-expired') {
          Object.assign(flow, { step: 'password', setback: { code: 'challenge-expired' } })
        } else throw error
      }
    },
  })
  return flow
}

export type Flow = ReturnType<typeof createFlow>
const flowKey: InjectionKey<Flow> = Symbol('sign-in')

/** For the page or dialog that holds `SignInSteps`. */
export function provideSignIn(start: Start): Flow {
  const flow = createFlow(start)
  provide(flowKey, flow)
  return flow
}

export const useSignIn = (): Flow => inject(flowKey)!
