<script setup lang="ts">
import type { User } from 'handstamp/account'
import { ref, watch } from 'vue'
import { api } from '../api/index.js'
import { features } from '../features.js'
import AppForm from '../forms/AppForm.vue'
import { email } from '../forms/rules.js'
import TextField from '../forms/TextField.vue'
import { useForm } from '../forms/useForm.js'
import { t } from '../i18n/index.js'
import { announce } from '../ui/announce.js'
import AppButton from '../ui/AppButton.vue'
import AppNote from '../ui/AppNote.vue'
import AppSection from '../ui/AppSection.vue'
import FailureNote from '../ui/FailureNote.vue'
import { useTask } from '../ui/useTask.js'

const { user } = defineProps<{ user: User }>()
const linkSentTo = ref<string | null>()
// The link is opened in another tab, and then there is nothing left to ask for.
watch([() => user.email, () => user.emailVerified], () => (linkSentTo.value = undefined))

const form = useForm(
  { email: user.email ?? '' },
  {
    email: (text, values) =>
      text.trim() || user.username || user.phone ? email(text, values) : 'identifier-required',
  },
  async (values) => {
    const address = values.email.trim() || null
    const { pending } = await api.account.changeEmail(address)
    linkSentTo.value = pending ? address : undefined
    if (!pending) announce(t('common.saved'))
  },
)

const resending = useTask(async () => {
  await api.account.sendVerification()
  linkSentTo.value = user.email
})
</script>

<template>
  <AppSection :title="$t('fields.email')">
    <p v-if="features.mail && user.email" class="cluster">
      {{ user.email }}
      <span class="badge" :class="{ warning: !user.emailVerified }">
        {{ $t(user.emailVerified ? 'email.verified' : 'email.unverified') }}
      </span>
    </p>
    <AppNote v-if="linkSentTo" kind="done">
      {{ $t('email.linkSent', { email: linkSentTo }) }}
    </AppNote>
    <FailureNote :failure="resending.failure" />
    <AppForm :form :button="$t('email.change')" look="lesser">
      <TextField name="email" type="email" :label="$t('email.address')" autocomplete="email" />
      <template #actions>
        <AppButton
          v-if="features.mail && user.email && !user.emailVerified"
          quiet
          :busy="resending.busy"
          @click="resending.run"
        >
          {{ $t('email.resend') }}
        </AppButton>
      </template>
    </AppForm>
  </AppSection>
</template>
