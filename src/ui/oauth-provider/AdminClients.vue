<script setup lang="ts">
import { shallowRef } from 'vue'
import type { AppClient } from '../../account/index.js'
import CopyValue from '../parts/CopyValue.vue'
import PagedList from '../parts/PagedList.vue'
import SelectField from '../parts/SelectField.vue'
import UiButton from '../parts/UiButton.vue'
import UiDialog from '../parts/UiDialog.vue'
import UiNote from '../parts/UiNote.vue'
import UiPage from '../parts/UiPage.vue'
import { useAuthUi } from '../useAuthUi.js'
import ClientDialog from './ClientDialog.vue'
import ClientRow from './ClientRow.vue'
import { useClients } from './useClients.js'
import { nameIn } from './words.js'

const { t } = useAuthUi()
const {
  settings,
  filter,
  list,
  credentials,
  showAdded,
  showSaved,
  askToReplaceSecret,
  askToDelete,
} = useClients()

const isAdding = shallowRef(false)
const edited = shallowRef<AppClient>()
</script>

<template>
  <UiPage :title="t('clients.title')" layout="panel">
    <template #actions>
      <UiButton kind="primary" @click="isAdding = true">{{ t('clients.add') }}</UiButton>
    </template>
    <p class="hs-muted hs-small">{{ t('clients.text') }}</p>
    <CopyValue v-if="settings" :label="t('clients.issuer')" :value="settings.issuer" />
    <SelectField
      v-model="filter.values.of"
      :label="t('clients.show')"
      :options="{ '': t('clients.own'), 'self-registered': t('apps.selfRegistered') }"
    />
    <PagedList :list>
      <template #default="{ item }">
        <ClientRow
          :client="item"
          @edit="edited = item"
          @replace-secret="askToReplaceSecret(item)"
          @delete="askToDelete(item)"
        />
      </template>
      <template #empty>
        <p class="hs-text">{{ t(filter.isSet ? 'clients.noneRegistered' : 'clients.none') }}</p>
      </template>
    </PagedList>

    <ClientDialog v-if="isAdding" @saved="showAdded" @close="isAdding = false" />
    <ClientDialog v-if="edited" :client="edited" @saved="showSaved" @close="edited = undefined" />
    <UiDialog
      v-if="credentials"
      :title="t('clients.ready', nameIn(credentials))"
      :required="!!credentials.secret"
      @close="credentials = undefined"
    >
      <CopyValue :label="t('clients.id')" :value="credentials.id" />
      <template v-if="credentials.secret">
        <CopyValue :label="t('clients.secret')" :value="credentials.secret" />
        <UiNote>{{ t('clients.once') }}</UiNote>
      </template>
      <div>
        <UiButton kind="primary" @click="credentials = undefined">{{ t('clients.done') }}</UiButton>
      </div>
    </UiDialog>
  </UiPage>
</template>
