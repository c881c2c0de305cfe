<script setup lang="ts">
import { computed } from 'vue'
import type { AppClient } from '../../account/index.js'
import TextField from '../forms/TextField.vue'
import UiForm from '../forms/UiForm.vue'
import UiCheckbox from '../parts/UiCheckbox.vue'
import UiDialog from '../parts/UiDialog.vue'
import { useAuthUi } from '../useAuthUi.js'
import ChoicesField from './ChoicesField.vue'
import UrlsField from './UrlsField.vue'
import { useClientForm } from './useClientForm.js'

const GRANTS = ['authorization_code', 'refresh_token', 'device_code', 'client_credentials']

const { client } = defineProps<{ client?: AppClient }>()
const emit = defineEmits<{ saved: [client: AppClient & { secret?: string }]; close: [] }>()

const { t } = useAuthUi()
const { form, scopes } = useClientForm(client, (saved) => {
  emit('saved', saved)
  emit('close')
})
const { values, errors } = form

// The reply that is on its way may hold a secret, which is given only once.
const cancel = () => form.busy || emit('close')

const grantOptions = computed(() =>
  Object.fromEntries(GRANTS.map((grant) => [grant, t(`clients.grants.${grant}`)])),
)
const scopeOptions = computed(() =>
  Object.fromEntries(scopes.value.map(({ name }) => [name, name])),
)
</script>

<template>
  <UiDialog :title="t(client ? 'clients.editTitle' : 'clients.add')" @close="cancel">
    <UiForm :form :button="t(client ? 'common.save' : 'clients.create')" :cancel>
      <TextField
        name="name"
        :label="t('fields.name')"
        :hint="t('clients.nameHint')"
        autocomplete="off"
        focus
      />
      <UrlsField
        v-model="values.redirectUris"
        :label="t('clients.redirectUris')"
        :error="errors.redirectUris"
      />
      <ChoicesField
        v-model="values.grants"
        :label="t('clients.grantsLabel')"
        :options="grantOptions"
        :error="errors.grants"
      />
      <div class="hs-stack hs-lines">
        <UiCheckbox v-if="!client" v-model="values.hasSecret">{{
          t('clients.hasSecret')
        }}</UiCheckbox>
        <UiCheckbox v-model="values.trusted">{{ t('clients.trustedChoice') }}</UiCheckbox>
        <UiCheckbox v-if="scopes.length" v-model="values.hasAllScopes">{{
          t('clients.allScopes')
        }}</UiCheckbox>
      </div>
      <ChoicesField
        v-if="scopes.length && !values.hasAllScopes"
        v-model="values.scopes"
        :label="t('clients.scopes')"
        :options="scopeOptions"
        :error="errors.scopes"
      />
      <UrlsField
        v-model="values.postLogoutRedirectUris"
        :label="t('clients.postLogoutUris')"
        :error="errors.postLogoutRedirectUris"
      />
      <TextField
        name="backchannelLogoutUri"
        :label="t('clients.backchannelUri')"
        inputmode="url"
        autocapitalize="off"
        autocomplete="off"
        dir="ltr"
      />
    </UiForm>
  </UiDialog>
</template>
