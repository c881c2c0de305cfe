<script setup lang="ts">
import { Refused } from '../data/failure.js'
import { useTask } from '../data/useTask.js'
import FailureNote from './FailureNote.vue'
import UiButton from './UiButton.vue'
import { useAuthUi } from '../useAuthUi.js'

const { label, value } = defineProps<{ label: string; value: string }>()
const { announce, t } = useAuthUi()

const copying = useTask(async () => {
  try {
    await navigator.clipboard.writeText(value)
  } catch {
    throw new Refused({ code: 'not-copied' })
  }
  announce(t('common.copied'))
})
</script>

<template>
  <div class="hs-stack hs-lines" role="group" :aria-label="label">
    <div class="hs-cluster hs-spread">
      <p class="hs-small">{{ label }}</p>
      <UiButton quiet @click="copying.run">{{ t('common.copy') }}</UiButton>
    </div>
    <code class="hs-code hs-key hs-whole" dir="ltr">{{ value }}</code>
    <FailureNote :failure="copying.failure" />
  </div>
</template>
