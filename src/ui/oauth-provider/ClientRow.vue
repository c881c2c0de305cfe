<script setup lang="ts">
import type { AppClient } from '../../account/index.js'
import IconButton from '../parts/IconButton.vue'
import { Delete, Edit, Key } from '../parts/icons.js'
import { useAuthUi } from '../useAuthUi.js'

defineProps<{ client: AppClient }>()
const emit = defineEmits<{ edit: []; replaceSecret: []; delete: [] }>()
const { formatTime, t } = useAuthUi()
</script>

<template>
  <div class="hs-row hs-action">
    <div class="hs-what hs-stack hs-lines">
      <p class="hs-cluster">
        <bdi class="hs-title">{{ client.name }}</bdi>
        <span v-if="client.source === 'config'" class="hs-badge">{{
          t('clients.fromConfig')
        }}</span>
        <span v-if="client.trusted" class="hs-badge">{{ t('clients.trusted') }}</span>
        <span v-if="!client.hasSecret" class="hs-badge">{{ t('clients.public') }}</span>
      </p>
      <p class="hs-small">
        {{ t('clients.id') }} <code class="hs-code hs-whole" dir="ltr">{{ client.id }}</code>
      </p>
      <p v-for="uri in client.redirectUris" :key="uri" class="hs-muted hs-small">
        <bdi dir="ltr">{{ uri }}</bdi>
      </p>
      <p v-if="client.createdAt" class="hs-muted hs-small">
        {{ t('passkeys.addedAt', { time: formatTime(client.createdAt) }) }}
      </p>
    </div>
    <div v-if="client.key" class="hs-cluster hs-tools">
      <template v-if="client.source === 'admin'">
        <IconButton
          :icon="Edit"
          :label="t('clients.edit', { name: client.name })"
          @click="emit('edit')"
        />
        <IconButton
          v-if="client.hasSecret"
          :icon="Key"
          :label="t('clients.replaceNamed', { name: client.name })"
          @click="emit('replaceSecret')"
        />
      </template>
      <IconButton
        :icon="Delete"
        :label="t('clients.deleteNamed', { name: client.name })"
        @click="emit('delete')"
      />
    </div>
  </div>
</template>
