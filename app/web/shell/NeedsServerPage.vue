<script setup lang="ts">
import { Connection } from '@element-plus/icons-vue'
import AppButton from '../ui/AppButton.vue'
import AppPage from '../ui/AppPage.vue'
</script>

<template>
  <AppPage :title="$t('needsServer.title')" :icon="Connection" layout="hero">
    <p class="muted">{{ $t('needsServer.text') }}</p>
    <AppButton kind="primary" to="/">{{ $t('common.goHome') }}</AppButton>
  </AppPage>
</template>
