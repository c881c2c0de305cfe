<script setup lang="ts">
import type { SsoSettings } from '../../account/index.js'
import TextField from '../forms/TextField.vue'
import UiForm from '../forms/UiForm.vue'
import FailureNote from '../parts/FailureNote.vue'
import IconButton from '../parts/IconButton.vue'
import { Delete } from '../parts/icons.js'
import UiButton from '../parts/UiButton.vue'
import UiSection from '../parts/UiSection.vue'
import { useAuthUi } from '../useAuthUi.js'
import CopyValue from '../parts/CopyValue.vue'
import { useSsoDomains } from './useSsoDomains.js'
import type { SsoSetUp } from './useSsoSettings.js'

const { setUp } = defineProps<{ setUp: SsoSetUp; settings: SsoSettings }>()
const { t } = useAuthUi()
const { form, checked, proving, askToRemove } = useSsoDomains(setUp)
</script>

<template>
  <UiSection :title="t('sso.domains.title')" :text="t('sso.domains.text')">
    <ul v-if="settings.domains.length" class="hs-rows">
      <li
        v-for="{ domain, record, status } in settings.domains"
        :key="domain"
        class="hs-stack hs-lines"
      >
        <div class="hs-row">
          <p class="hs-cluster hs-grow">
            <bdi class="hs-title">{{ domain }}</bdi>
            <span class="hs-badge" :class="{ 'hs-warning': status !== 'proved' }">{{
              t(`sso.domains.${status}`)
            }}</span>
          </p>
          <IconButton
            :icon="Delete"
            :label="t('sso.removeNamed', { name: domain })"
            @click="askToRemove(domain)"
          />
        </div>
        <template v-if="status !== 'proved'">
          <CopyValue :label="t('sso.domains.name')" :value="record.name" />
          <CopyValue :label="t('sso.domains.value')" :value="record.value" />
          <FailureNote v-if="checked === domain" :failure="proving.failure" />
          <div>
            <UiButton :busy="proving.busy && checked === domain" @click="proving.run(domain)">{{
              t('sso.domains.check')
            }}</UiButton>
          </div>
        </template>
      </li>
    </ul>
    <UiForm :form :button="t('sso.domains.add')">
      <TextField
        name="domain"
        :label="t('sso.domains.one')"
        placeholder="example.com"
        autocomplete="off"
        autocapitalize="none"
        dir="ltr"
      />
    </UiForm>
  </UiSection>
</template>
