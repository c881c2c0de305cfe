<script setup lang="ts">
import { isEmoji, MAX_TAG_NAME, type Kind, type Tag } from '../../shared/ledger.js'
import AppForm from '../forms/AppForm.vue'
import { all, atMost, required } from '../forms/rules.js'
import TextField from '../forms/TextField.vue'
import { useForm } from '../forms/useForm.js'
import AppDialog from '../ui/AppDialog.vue'
import { useTags } from './useTags.js'

const SUGGESTED = {
  expense: ['🛒', '🍜', '☕', '🏠', '🚌', '💡', '🎬', '👕', '💊', '📚', '🎁', '🐾'],
  income: ['💼', '💰', '📈', '🎨', '🧧', '🏦'],
}

const { kind, tag } = defineProps<{ kind: Kind; tag?: Tag }>()
const emit = defineEmits<{ saved: [tag: Tag]; close: [] }>()
const tags = useTags()

const form = useForm(
  { name: tag?.name ?? '', emoji: tag?.emoji ?? SUGGESTED[kind][0]! },
  {
    name: all(required, atMost(MAX_TAG_NAME)),
    emoji: (text) => (isEmoji(text.trim()) ? undefined : 'emoji'),
  },
  async (values) => {
    emit('saved', await tags.save({ ...values, kind, id: tag?.id }))
    emit('close')
  },
)

function pick(emoji: string) {
  form.values.emoji = emoji
  form.check('emoji')
}
</script>

<template>
  <AppDialog :title="$t(tag ? 'tags.edit' : `tags.newOf.${kind}`)" @close="emit('close')">
    <AppForm :form :button="$t('common.save')" :cancel="() => emit('close')">
      <TextField name="name" :label="$t('fields.name')" autocomplete="off" focus />
      <TextField name="emoji" :label="$t('tags.emoji')" :hint="$t('tags.emojiHint')" />
      <div class="suggested" role="group" :aria-label="$t('tags.suggested')">
        <button
          v-for="emoji in SUGGESTED[kind]"
          :key="emoji"
          type="button"
          :aria-pressed="emoji === form.values.emoji"
          @click="pick(emoji)"
        >
          {{ emoji }}
        </button>
      </div>
    </AppForm>
  </AppDialog>
</template>

<style scoped>
.suggested {
  display: grid;
  grid-template-columns: repeat(6, 1fr);
  gap: var(--s1);
  margin-bottom: var(--s3);
}
button {
  height: var(--touch);
  padding: 0;
  border: 2px solid transparent;
  border-radius: var(--radius);
  background: var(--page);
  font-size: 1.25rem;
  cursor: pointer;
}
[aria-pressed='true'] {
  border-color: var(--accent);
}
</style>
