<script setup lang="ts">
import AsyncData from '../parts/AsyncData.vue'
import IconButton from '../parts/IconButton.vue'
import { Delete } from '../parts/icons.js'
import { useAuthUi } from '../useAuthUi.js'
import { useConnectedApps } from './useConnectedApps.js'
import { useAppWords } from './words.js'

const { userId } = defineProps<{ userId?: string }>()
const { formatTime, t } = useAuthUi()
const { scopeText } = useAppWords()
const { list, askToRemove } = useConnectedApps(userId)
</script>

<template>
  <AsyncData v-slot="{ data }" :loader="list">
    <ul v-if="data.length" class="hs-rows">
      <li v-for="item in data" :key="item.app.id" class="hs-row">
        <div class="hs-grow hs-stack hs-lines">
          <p class="hs-cluster">
            <bdi class="hs-title">{{ item.app.name }}</bdi>
            <bdi v-if="item.app.publisher" class="hs-muted hs-small">{{ item.app.publisher }}</bdi>
            <span v-if="item.app.isSelfRegistered" class="hs-badge hs-warning">{{
              t('apps.selfRegistered')
            }}</span>
          </p>
          <ul v-if="item.scopes.length" class="hs-small">
            <li v-for="scope in item.scopes" :key="scope.name">
              <bdi>{{ scopeText(scope) }}</bdi>
            </li>
          </ul>
          <p class="hs-muted hs-small">
            {{ t('apps.connectedAt', { time: formatTime(item.connectedAt) }) }} ·
            {{ t('passkeys.usedAt', { time: formatTime(item.lastUsedAt) }) }}
          </p>
        </div>
        <IconButton
          :icon="Delete"
          :label="t('apps.remove', { name: item.app.name })"
          @click="askToRemove(item)"
        />
      </li>
    </ul>
    <p v-else class="hs-muted hs-small">{{ t('apps.none') }}</p>
  </AsyncData>
</template>
