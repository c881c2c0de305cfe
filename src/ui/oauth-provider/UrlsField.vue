<script setup lang="ts">
import { useId } from 'vue'
import FieldMessage from '../forms/FieldMessage.vue'
import { useAuthUi } from '../useAuthUi.js'

defineProps<{ label: string; error?: string }>()
const text = defineModel<string>({ required: true })
const { t } = useAuthUi()
const id = useId()
</script>

<template>
  <div class="hs-field">
    <label class="hs-label" :for="id">{{ label }}</label>
    <textarea
      :id
      v-model="text"
      class="hs-input"
      rows="2"
      dir="ltr"
      inputmode="url"
      autocapitalize="off"
      spellcheck="false"
      :style="{ height: 'auto', paddingBlock: '10px', resize: 'vertical' }"
      :aria-invalid="!!error"
      :aria-describedby="`${id}-message`"
    />
    <FieldMessage :id="`${id}-message`" :code="error" :hint="t('clients.onePerLine')" />
  </div>
</template>
