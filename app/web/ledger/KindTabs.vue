<script setup lang="ts">
import { ElTabPane, ElTabs } from 'element-plus'
import { watch } from 'vue'
import { KINDS, type Kind } from '../../shared/ledger.js'
import { useTags } from './useTags.js'

const kind = defineModel<Kind>({ required: true })
const { lists } = useTags()

watch(kind, (shown) => lists[shown].open(), { immediate: true })
</script>

<template>
  <ElTabs v-model="kind">
    <ElTabPane v-for="name in KINDS" :key="name" :name :label="$t(`kinds.${name}`)" lazy>
      <slot :kind="name" :list="lists[name]" />
    </ElTabPane>
  </ElTabs>
</template>
