<script setup lang="ts">
import { computed } from 'vue'
import { useRouter } from 'vue-router'
import { useUiSession } from '../context.js'
import { useAuthUi } from '../useAuthUi.js'
import { suggestIdentifier } from './suggest-identifier.js'
import { identifierOf } from '../account/names.js'
import UiButton from '../parts/UiButton.vue'
import UiNote from '../parts/UiNote.vue'
import { useTask } from '../data/useTask.js'

const { homePath, pathOf, t } = useAuthUi()

/** Leads on from a mailed link to the account with `email`, whoever is signed in here. */
const { email, returnTo } = defineProps<{ email: string; returnTo?: string }>()

const router = useRouter()
const { status, user, signOut } = useUiSession()
const signInPage = computed(() => ({ path: pathOf('sign-in'), query: { return_to: returnTo } }))
const name = computed(() => identifierOf(user.value))
const fillInEmail = () => suggestIdentifier(email)

const switching = useTask(async () => {
  // It acts at once. Only telling the server takes time.
  void signOut()
  fillInEmail()
  await router.push(signInPage.value)
})
</script>

<template>
  <UiButton v-if="status !== 'signed-in'" kind="primary" :to="signInPage" @click="fillInEmail">
    {{ t('signIn.title') }}
  </UiButton>
  <UiButton v-else-if="user?.email === email" kind="primary" :to="returnTo ?? homePath()">
    {{ t('common.continue') }}
  </UiButton>
  <template v-else>
    <UiNote>{{ t('mailLink.otherUser', { name, email }) }}</UiNote>
    <UiButton kind="primary" :busy="switching.busy" @click="switching.run">
      {{ t('mailLink.switchUser') }}
    </UiButton>
    <UiButton quiet :to="homePath()">{{ t('mailLink.stay') }}</UiButton>
  </template>
</template>
