<script setup lang="ts">
import { Compass } from '@element-plus/icons-vue'
import AppButton from '../ui/AppButton.vue'
import AppPage from '../ui/AppPage.vue'
</script>

<template>
  <AppPage :title="$t('notFound.title')" :icon="Compass" layout="hero">
    <p class="muted">{{ $t('notFound.text') }}</p>
    <AppButton kind="primary" to="/">{{ $t('common.goHome') }}</AppButton>
  </AppPage>
</template>
