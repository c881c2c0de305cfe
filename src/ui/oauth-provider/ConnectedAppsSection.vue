<script setup lang="ts">
import UiSection from '../parts/UiSection.vue'
import { useAuthUi } from '../useAuthUi.js'
import AppRows from './AppRows.vue'

// It has no use for the prop `user`.
defineOptions({ inheritAttrs: false })
const { t } = useAuthUi()
</script>

<template>
  <UiSection :title="t('apps.title')" :text="t('apps.text')"><AppRows /></UiSection>
</template>
