<script setup lang="ts">
import { Lock } from '@element-plus/icons-vue'
import AppButton from '../ui/AppButton.vue'
import AppPage from '../ui/AppPage.vue'
</script>

<template>
  <AppPage :title="$t('forbidden.title')" :icon="Lock" layout="hero">
    <p class="muted">{{ $t('forbidden.text') }}</p>
    <AppButton kind="primary" to="/">{{ $t('common.goHome') }}</AppButton>
  </AppPage>
</template>
