<script setup lang="ts">
import { Plus } from '@element-plus/icons-vue'
import { inject, ref, useId } from 'vue'
import type { Kind, Tag } from '../../shared/ledger.js'
import FieldMessage from '../forms/FieldMessage.vue'
import { formKey } from '../forms/useForm.js'
import AsyncData from '../ui/AsyncData.vue'
import KindTabs from './KindTabs.vue'
import TagDialog from './TagDialog.vue'

const { initial } = defineProps<{ initial?: Tag }>()
const form = inject(formKey)!
const id = useId()
const kind = ref<Kind>(initial?.kind ?? 'expense')
const adding = ref(false)

/** An entry's own tag may be far down the list, and is shown all the same. */
const withInitial = (tags: Tag[], ofKind: Kind) =>
  initial?.kind === ofKind && !tags.some((tag) => tag.id === initial.id) ? [initial, ...tags] : tags

function choose(tagId: string) {
  form.values.tagId = tagId
  form.errors.tagId = undefined
}

// A tag on the hidden tab must not stay chosen, or an income would be saved as an expense.
const changeKind = () => (form.values.tagId = initial?.kind === kind.value ? initial.id : '')
</script>

<template>
  <fieldset :aria-describedby="id">
    <legend class="label">{{ $t('entry.tag') }}</legend>
    <KindTabs v-slot="tab" v-model="kind" @update:model-value="changeKind">
      <AsyncData v-slot="{ data }" :loader="tab.list.loader">
        <div class="cluster">
          <label v-for="tag in withInitial(data.items, tab.kind)" :key="tag.id" class="chip">
            <input
              type="radio"
              name="tagId"
              :checked="form.values.tagId === tag.id"
              :aria-invalid="!!form.errors.tagId"
              @change="choose(tag.id)"
            />
            <span aria-hidden="true">{{ tag.emoji }}</span> {{ tag.name }}
          </label>
          <button v-if="data.next" type="button" class="chip more" @click="tab.list.loadMore">
            {{ $t('common.loadMore') }}
          </button>
          <button type="button" class="chip more" @click="adding = true">
            <Plus aria-hidden="true" width="16" />{{ $t('tags.new') }}
          </button>
        </div>
      </AsyncData>
    </KindTabs>
    <FieldMessage :id :code="form.errors.tagId" />
    <TagDialog v-if="adding" :kind @saved="choose($event.id)" @close="adding = false" />
  </fieldset>
</template>

<style scoped>
.chip {
  position: relative;
  display: flex;
  gap: var(--s2);
  align-items: center;
  min-height: var(--touch);
  padding: 0 var(--s3);
  border: 1px solid var(--field-line);
  border-radius: calc(var(--touch) / 2);
  font: inherit;
  overflow-wrap: anywhere;
  cursor: pointer;
}
input {
  position: absolute;
  inset: 0;
  width: 100%;
  height: 100%;
  margin: 0;
  opacity: 0;
  cursor: inherit;
}
.chip:has(:checked) {
  border-color: var(--accent);
  background: var(--accent);
  color: var(--on-accent);
}
.chip:has(:focus-visible) {
  outline: 2px solid var(--accent);
  outline-offset: 2px;
}
.more {
  border-style: dashed;
  background: none;
  color: var(--accent);
}
</style>
