<script setup lang="ts">
import { useSession } from 'handstamp/vue'
import { features } from '../features.js'
import { mock } from '../session.js'
import AppNote from '../ui/AppNote.vue'
import AppPage from '../ui/AppPage.vue'
import AppSkeleton from '../ui/AppSkeleton.vue'
import FailureNote from '../ui/FailureNote.vue'
import SignInSteps from './SignInSteps.vue'
import { useReturnFromProvider } from './useProviderSignIn.js'
import { provideSignIn } from './useSignIn.js'

const { reason } = useSession()
const flow = provideSignIn({ identifier: history.state?.identifier })
const redeeming = useReturnFromProvider(flow)
</script>

<template>
  <AppPage :title="$t('signIn.title')" layout="card">
    <AppNote v-if="reason">{{ $t(`signIn.reasons.${reason.code}`) }}</AppNote>
    <AppNote v-if="mock">{{ $t('signIn.mock') }}</AppNote>
    <FailureNote :failure="redeeming.failure" />
    <AppSkeleton v-if="redeeming.busy" />
    <SignInSteps v-else />
    <p v-if="features.signUp && flow.step === 'password'" class="centered small">
      {{ $t('signIn.noAccount') }}
      <RouterLink :to="{ path: '/sign-up', query: $route.query }" class="link">
        {{ $t('signUp.title') }}
      </RouterLink>
    </p>
  </AppPage>
</template>
