<script setup lang="ts">
import UiSection from '../parts/UiSection.vue'
import { useAuthUi } from '../useAuthUi.js'
import AppRows from './AppRows.vue'

defineProps<{ user: { id: string } }>()
const { t } = useAuthUi()
</script>

<template>
  <UiSection :title="t('apps.title')"><AppRows :user-id="user.id" /></UiSection>
</template>
