<script setup lang="ts">
import { computed } from 'vue'
import FailureNote from '../parts/FailureNote.vue'
import UiButton from '../parts/UiButton.vue'
import UiNote from '../parts/UiNote.vue'
import UiPage from '../parts/UiPage.vue'
import UiSkeleton from '../parts/UiSkeleton.vue'
import { useAuthUi } from '../useAuthUi.js'
import AccessQuestion from './AccessQuestion.vue'
import SignedInAs from './SignedInAs.vue'
import { useAppConsent } from './useAppConsent.js'
import { nameIn } from './words.js'

defineSlots<{ logo?(): unknown }>()

const { t } = useAuthUi()
const { request, state, starting, proving, allowing, cancelling, switching, reopening } =
  useAppConsent()

const words = computed(() => nameIn(request.value?.app))
const title = computed(() => {
  if (state.value.step === 'consent') return t('apps.question', words.value)
  return request.value ? t('apps.continueTo', words.value) : t('apps.connect')
})
const isDead = computed(() => starting.failure?.code === 'invalid-token')
const isWebUrl = (url: string) => /^https?:/i.test(url)
</script>

<template>
  <UiPage :title layout="card">
    <template #logo><slot name="logo" /></template>
    <AccessQuestion
      v-if="state.step === 'consent'"
      :question="state"
      :allowing
      :cancelling
      :switching
    />

    <template v-else-if="state.step === 'done'">
      <UiSkeleton v-if="isWebUrl(state.redirect)" />
      <!-- An app's own scheme opens the app, and leaves this page where it is. -->
      <template v-else>
        <UiNote kind="done">{{ t('apps.goBack', words) }}</UiNote>
        <FailureNote :failure="reopening.failure" />
        <p class="hs-muted">
          <a class="hs-link" :href="state.redirect" @click.prevent="reopening.run()">{{
            t('apps.reopen')
          }}</a>
        </p>
      </template>
    </template>

    <FailureNote v-else-if="isDead" :failure="starting.failure" />
    <UiSkeleton v-else-if="state.step === 'checking' && !starting.failure" />
    <template v-else>
      <template v-if="state.step === 'checking'">
        <FailureNote :failure="starting.failure" :retry="starting.run" />
        <SignedInAs v-if="request" :switching />
      </template>
      <template v-else-if="state.step === 'prove'">
        <p class="hs-muted">{{ t('apps.prove', words) }}</p>
        <SignedInAs :switching />
        <FailureNote :failure="proving.failure" />
        <UiButton kind="primary" :busy="proving.busy" @click="proving.run">{{
          t('identity.title')
        }}</UiButton>
      </template>
      <template v-else-if="state.step === 'other-user'">
        <UiNote>{{ t('apps.otherUser', words) }}</UiNote>
        <SignedInAs />
        <UiButton kind="primary" :busy="switching.busy" @click="switching.run">{{
          t('mailLink.switchUser')
        }}</UiButton>
      </template>
      <template v-else>
        <UiNote>{{ t('apps.changed') }}</UiNote>
        <SignedInAs />
        <UiButton @click="starting.run">{{ t('common.continue') }}</UiButton>
      </template>
      <template v-if="request">
        <FailureNote :failure="cancelling.failure" />
        <UiButton :busy="cancelling.busy" @click="cancelling.run">{{
          t('common.cancel')
        }}</UiButton>
      </template>
    </template>
  </UiPage>
</template>
