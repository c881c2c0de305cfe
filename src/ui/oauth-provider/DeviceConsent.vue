<script setup lang="ts">
import { computed } from 'vue'
import TextField from '../forms/TextField.vue'
import UiForm from '../forms/UiForm.vue'
import UiNote from '../parts/UiNote.vue'
import UiPage from '../parts/UiPage.vue'
import { useAuthUi } from '../useAuthUi.js'
import AccessQuestion from './AccessQuestion.vue'
import { useDeviceConsent } from './useDeviceConsent.js'
import { nameIn } from './words.js'

defineSlots<{ logo?(): unknown }>()

const { t } = useAuthUi()
const { form, asked, result, allowing, cancelling, switching } = useDeviceConsent()

const title = computed(() =>
  asked.value ? t('apps.question', nameIn(asked.value.question.app)) : t('apps.device.title'),
)
</script>

<template>
  <!-- With the key, each step puts the focus on its own heading. -->
  <UiPage :key="title" :title layout="card">
    <template #logo><slot name="logo" /></template>
    <UiNote v-if="result" :kind="result.isAllowed ? 'done' : 'info'">
      {{ t(result.isAllowed ? 'apps.device.allowed' : 'apps.device.refused') }}
    </UiNote>
    <AccessQuestion v-else-if="asked" :question="asked.question" :allowing :cancelling :switching>
      <p class="hs-key hs-heading" dir="ltr">{{ asked.code }}</p>
      <UiNote kind="error" role="note">{{ t('apps.device.warning') }}</UiNote>
    </AccessQuestion>
    <template v-else>
      <p class="hs-muted">{{ t('apps.device.intro') }}</p>
      <UiForm :form :button="t('common.continue')" look="wide">
        <TextField
          name="userCode"
          :label="t('apps.device.code')"
          autocomplete="off"
          autocapitalize="characters"
          autocorrect="off"
          spellcheck="false"
          dir="ltr"
        />
      </UiForm>
    </template>
  </UiPage>
</template>
