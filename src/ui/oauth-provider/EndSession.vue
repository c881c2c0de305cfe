<script setup lang="ts">
import FailureNote from '../parts/FailureNote.vue'
import UiButton from '../parts/UiButton.vue'
import UiNote from '../parts/UiNote.vue'
import UiPage from '../parts/UiPage.vue'
import UiSkeleton from '../parts/UiSkeleton.vue'
import { useAuthUi } from '../useAuthUi.js'
import SignedInAs from './SignedInAs.vue'
import { useEndSession } from './useEndSession.js'
import { nameIn } from './words.js'

defineSlots<{ logo?(): unknown }>()

const { homePath, pathOf, t } = useAuthUi()
const { request, step, working, retry, signOut, stay } = useEndSession()
</script>

<template>
  <UiPage :title="t('signOut.button')" layout="card">
    <template #logo><slot name="logo" /></template>
    <template v-if="step === 'question'">
      <p class="hs-muted">
        {{ request?.app ? t('apps.end.askedBy', nameIn(request.app)) : t('apps.end.question') }}
      </p>
      <SignedInAs />
      <UiButton kind="primary" @click="signOut">{{ t('signOut.button') }}</UiButton>
      <UiButton @click="stay">{{ t('mailLink.stay') }}</UiButton>
    </template>
    <template v-else-if="step === 'stayed'">
      <UiNote>{{ t('apps.end.stayed') }}</UiNote>
      <UiButton :to="homePath()">{{ t('common.continue') }}</UiButton>
    </template>
    <template v-else-if="step === 'signed-out'">
      <UiNote kind="done">{{ t('apps.end.done') }}</UiNote>
      <UiButton v-if="!request?.redirect" :to="pathOf('sign-in')">{{ t('signIn.title') }}</UiButton>
    </template>
    <FailureNote
      v-else-if="working.failure"
      :failure="working.failure"
      :retry="working.failure.code === 'invalid-token' ? undefined : retry"
    />
    <UiSkeleton v-else />
  </UiPage>
</template>
