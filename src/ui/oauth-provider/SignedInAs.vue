<script setup lang="ts">
import { identifierOf } from '../account/names.js'
import UserAvatar from '../account/UserAvatar.vue'
import { useUiSession } from '../context.js'
import type { Task } from '../data/useTask.js'
import UiButton from '../parts/UiButton.vue'
import { useAuthUi } from '../useAuthUi.js'

defineProps<{ switching?: Task }>()
const { t } = useAuthUi()
const { user } = useUiSession()
</script>

<template>
  <div v-if="user" class="hs-rows hs-boxed" role="group" :aria-label="t('account.menu')">
    <div class="hs-row">
      <UserAvatar :user />
      <div class="hs-grow">
        <p v-if="user.name" class="hs-title">
          <bdi>{{ user.name }}</bdi>
        </p>
        <p :class="user.name ? 'hs-muted hs-small' : 'hs-title'">
          <bdi>{{ identifierOf(user) }}</bdi>
        </p>
      </div>
      <UiButton
        v-if="switching"
        quiet
        :busy="switching.busy"
        :aria-label="t('apps.switchAccount')"
        @click="switching.run"
      >
        {{ t('apps.switch') }}
      </UiButton>
    </div>
  </div>
</template>
