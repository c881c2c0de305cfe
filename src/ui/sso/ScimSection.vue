<script setup lang="ts">
import type { SsoSettings } from '../../account/index.js'
import FailureNote from '../parts/FailureNote.vue'
import UiButton from '../parts/UiButton.vue'
import UiNote from '../parts/UiNote.vue'
import UiSection from '../parts/UiSection.vue'
import { useAuthUi } from '../useAuthUi.js'
import CopyValue from '../parts/CopyValue.vue'
import { useScimToken, type SsoSetUp } from './useSsoSettings.js'

const { setUp } = defineProps<{ setUp: SsoSetUp; settings: SsoSettings }>()
const { t } = useAuthUi()
const { token, creating, askToRevoke } = useScimToken(setUp)
</script>

<template>
  <UiSection title="SCIM" :text="t('sso.scim.text')">
    <CopyValue label="SCIM URL" :value="settings.urls.scim" />
    <template v-if="token">
      <UiNote>{{ t('sso.scim.once') }}</UiNote>
      <CopyValue :label="t('sso.scim.token')" :value="token" />
    </template>
    <FailureNote :failure="creating.failure" />
    <div class="hs-cluster">
      <UiButton :busy="creating.busy" @click="creating.run">{{ t('sso.scim.create') }}</UiButton>
      <UiButton v-if="settings.hasScimToken" @click="askToRevoke">{{
        t('sso.scim.revoke')
      }}</UiButton>
    </div>
  </UiSection>
</template>
