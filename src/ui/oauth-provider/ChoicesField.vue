<script setup lang="ts">
import { useId } from 'vue'
import FieldMessage from '../forms/FieldMessage.vue'

defineProps<{
  label: string
  /** A text for each value. */
  options: Record<string, string>
  error?: string
}>()
const chosen = defineModel<string[]>({ required: true })
const id = useId()
</script>

<template>
  <fieldset class="hs-fieldset">
    <legend class="hs-label">{{ label }}</legend>
    <div class="hs-rows hs-boxed">
      <label v-for="(text, value) in options" :key="value" class="hs-check">
        <input
          v-model="chosen"
          class="hs-box"
          type="checkbox"
          :value
          :aria-invalid="!!error"
          :aria-describedby="id"
        />
        <bdi>{{ text }}</bdi>
      </label>
    </div>
    <FieldMessage :id :code="error" />
  </fieldset>
</template>
