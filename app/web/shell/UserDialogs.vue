<script setup lang="ts">
import IdentityDialog from '../account/IdentityDialog.vue'
import { proofWanted } from '../api/recent-sign-in.js'
import ExpiredDialog from '../sign-in/ExpiredDialog.vue'
import { question } from '../ui/confirm.js'
import ConfirmDialog from '../ui/ConfirmDialog.vue'

defineProps<{ isProtected: boolean }>()
</script>

<template>
  <ConfirmDialog v-if="question" :question @close="question = undefined" />
  <IdentityDialog v-if="proofWanted" @settled="proofWanted.settle" />
  <ExpiredDialog v-if="$session.status === 'expired' && isProtected" />
</template>
