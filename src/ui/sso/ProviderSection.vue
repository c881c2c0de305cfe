<script setup lang="ts">
import { useId, useTemplateRef, watch, watchPostEffect } from 'vue'
import type { SsoSettings } from '../../account/index.js'
import TextField from '../forms/TextField.vue'
import UiForm from '../forms/UiForm.vue'
import FailureNote from '../parts/FailureNote.vue'
import SelectField from '../parts/SelectField.vue'
import UiButton from '../parts/UiButton.vue'
import UiNote from '../parts/UiNote.vue'
import UiSection from '../parts/UiSection.vue'
import { useAuthUi } from '../useAuthUi.js'
import CopyValue from '../parts/CopyValue.vue'
import { useSsoProvider, useSsoTest } from './useSsoProvider.js'
import type { SsoSetUp } from './useSsoSettings.js'

const { setUp } = defineProps<{ setUp: SsoSetUp; settings: SsoSettings }>()
const { formatTime, named, t } = useAuthUi()
const roleName = (role: string) => named('organizations.roles', role)
const { kind, file, isEditing, detail, oidcForm, samlForm, close, askToRemove } =
  useSsoProvider(setUp)
const { starting, finishing, forget, result } = useSsoTest(setUp)
watch(isEditing, forget)

const KINDS = { oidc: 'OpenID Connect', saml: 'SAML 2' }
const fileId = useId()
const choose = (event: Event) => (file.value = (event.target as HTMLInputElement).files?.[0])

// The result arrives with a new page load, which starts far above it.
const note = useTemplateRef('note')
watchPostEffect(() => note.value?.$el.scrollIntoView({ block: 'center' }))
</script>

<template>
  <UiSection :title="t('sso.provider.title')" :text="t('sso.provider.text')">
    <template
      v-for="(provider, state) in { inUse: settings.provider, draft: settings.draft }"
      :key="state"
    >
      <div v-if="provider" class="hs-stack hs-lines">
        <p class="hs-cluster">
          <span class="hs-title">{{ KINDS[provider.kind] }}</span>
          <span class="hs-badge" :class="{ 'hs-warning': state === 'draft' }">{{
            t(`sso.provider.${state}`)
          }}</span>
        </p>
        <code class="hs-code hs-key" dir="ltr">{{ provider.issuer }}</code>
        <template v-if="provider.kind === 'saml'">
          <p
            v-for="{ fingerprint, expiresAt } in provider.certificates"
            :key="fingerprint"
            class="hs-muted hs-small"
          >
            {{ t('sso.provider.expires', { time: formatTime(expiresAt) }) }}
          </p>
        </template>
      </div>
    </template>

    <template v-if="isEditing">
      <SelectField
        v-model="kind"
        class="hs-fieldset"
        :label="t('sso.provider.kind')"
        :options="KINDS"
      />
      <template v-if="kind === 'oidc'">
        <CopyValue :label="t('sso.provider.redirectUri')" :value="settings.urls.redirectUri" />
        <UiForm :form="oidcForm" :button="t('common.save')" :cancel="close">
          <TextField
            name="discoveryUrl"
            :label="t('sso.provider.discoveryUrl')"
            inputmode="url"
            autocomplete="off"
            dir="ltr"
          />
          <TextField
            name="clientId"
            :label="t('sso.provider.clientId')"
            autocomplete="off"
            dir="ltr"
          />
          <TextField
            name="clientSecret"
            type="password"
            :label="t('sso.provider.clientSecret')"
            autocomplete="new-password"
          />
        </UiForm>
      </template>
      <template v-else>
        <CopyValue label="ACS URL" :value="settings.urls.acsUrl" />
        <CopyValue label="Entity ID" :value="settings.urls.entityId" />
        <UiForm :form="samlForm" :button="t('common.save')" :cancel="close">
          <div class="hs-fieldset">
            <label class="hs-label" :for="fileId">{{ t('sso.provider.file') }}</label>
            <input :id="fileId" type="file" @change="choose" />
          </div>
          <TextField
            v-if="!file"
            name="metadataUrl"
            :label="t('sso.provider.metadataUrl')"
            inputmode="url"
            autocomplete="off"
            dir="ltr"
          />
        </UiForm>
      </template>
      <UiNote v-if="detail" kind="error"
        ><bdi lang="en">{{ detail }}</bdi></UiNote
      >
    </template>

    <template v-else>
      <UiNote v-if="result" ref="note" :kind="result.passed ? 'done' : 'error'">
        <template v-if="result.passed">
          <p>{{ t('sso.test.passed', { email: result.email, role: roleName(result.role) }) }}</p>
          <p v-if="result.groups?.length">
            {{ t('sso.roles.group') }}: {{ result.groups.join(', ') }}
          </p>
        </template>
        <template v-else>
          <p>{{ t(`sso.faults.${result.fault}`) }}</p>
          <p class="hs-small">
            <bdi lang="en">{{ result.detail }}</bdi>
          </p>
        </template>
      </UiNote>
      <FailureNote :failure="finishing.failure" :retry="finishing.run" />
      <FailureNote :failure="starting.failure" />
      <div v-if="settings.draft ?? settings.provider" class="hs-cluster">
        <UiButton
          :kind="settings.draft ? 'primary' : undefined"
          :busy="starting.busy || finishing.busy"
          @click="starting.run"
          >{{ t('sso.test.run') }}</UiButton
        >
        <UiButton @click="isEditing = true">{{ t('sso.provider.enter') }}</UiButton>
        <UiButton quiet @click="askToRemove">{{ t('sso.remove') }}</UiButton>
      </div>
      <div v-else>
        <UiButton @click="isEditing = true">{{ t('sso.provider.enter') }}</UiButton>
      </div>
    </template>
  </UiSection>
</template>
