<script setup lang="ts">
import { useAuthUi } from '../useAuthUi.js'
import UiButton from '../parts/UiButton.vue'
import UiSection from '../parts/UiSection.vue'
import AsyncData from '../parts/AsyncData.vue'
import { useDevices } from './useDevices.js'

const { formatTime, t } = useAuthUi()

const devices = useDevices()
</script>

<template>
  <UiSection :title="t('devices.title')" :text="t('devices.text')">
    <AsyncData v-slot="{ data }" :loader="devices.list">
      <ul class="hs-rows">
        <li v-for="device in data" :key="device.id" class="hs-row">
          <div class="hs-grow">
            <p class="hs-title">{{ devices.nameOf(device) }}</p>
            <p class="hs-muted hs-small">
              {{ formatTime(device.lastUsedAt) }}{{ device.address && ` · ${device.address}` }}
            </p>
            <p v-if="device.bound" class="hs-muted hs-small">{{ t('devices.bound') }}</p>
          </div>
          <span v-if="device.current" class="hs-badge">{{ t('devices.current') }}</span>
          <UiButton v-else @click="devices.askToEnd(device)">{{ t('signOut.button') }}</UiButton>
        </li>
      </ul>
      <div v-if="data.length > 1">
        <UiButton @click="devices.askToEndOthers">{{ t('devices.endOthers') }}</UiButton>
      </div>
    </AsyncData>
  </UiSection>
</template>
