<script setup lang="ts">
import { useId } from 'vue'
import type { ConsentQuestion } from '../../account/index.js'
import type { Task } from '../data/useTask.js'
import FailureNote from '../parts/FailureNote.vue'
import { Check } from '../parts/icons.js'
import UiButton from '../parts/UiButton.vue'
import UiNote from '../parts/UiNote.vue'
import { useAuthUi } from '../useAuthUi.js'
import SignedInAs from './SignedInAs.vue'
import { useSettled } from './useSettled.js'
import { isolated, useAppWords } from './words.js'

const { allowing, cancelling } = defineProps<{
  question: ConsentQuestion
  allowing: Task
  cancelling: Task
  switching: Task
}>()

const { t } = useAuthUi()
const { scopeText } = useAppWords()
const isSettled = useSettled()
const id = useId()

function choose(chosen: Task, other: Task): void {
  if (other.busy) return
  other.failure = undefined
  void chosen.run()
}
</script>

<template>
  <p v-if="question.app.publisher" class="hs-muted">
    {{ t('apps.publisher', { host: isolated(question.app.publisher) }) }}
  </p>
  <UiNote v-if="question.app.isSelfRegistered" kind="error" role="note">{{
    t('apps.unchecked')
  }}</UiNote>
  <slot />
  <SignedInAs :switching />

  <div v-if="question.scopes.length" class="hs-stack hs-lines">
    <p :id="`${id}-scopes`" class="hs-title">{{ t('apps.willBeAble') }}</p>
    <ul class="hs-text hs-stack hs-lines" :aria-labelledby="`${id}-scopes`">
      <li v-for="scope in question.scopes" :key="scope.name" class="hs-cluster">
        <Check />
        <span class="hs-grow"
          ><bdi>{{ scopeText(scope) }}</bdi></span
        >
      </li>
    </ul>
  </div>
  <div v-if="question.resources.length">
    <p class="hs-muted hs-small">{{ t('apps.resources') }}</p>
    <p v-for="url in question.resources" :key="url" class="hs-text">
      <code class="hs-code" dir="ltr">{{ url }}</code>
    </p>
  </div>
  <p v-if="question.destination" class="hs-small">
    {{
      t(`apps.destination.${question.destination.kind}`, {
        name: isolated(question.destination.name),
      })
    }}
  </p>

  <FailureNote :failure="allowing.failure ?? cancelling.failure" />
  <div class="hs-cluster">
    <UiButton class="hs-grow" :busy="cancelling.busy" @click="choose(cancelling, allowing)">
      {{ t('common.cancel') }}
    </UiButton>
    <UiButton
      class="hs-grow"
      kind="primary"
      :busy="allowing.busy"
      :aria-disabled="!isSettled || undefined"
      @click="isSettled && choose(allowing, cancelling)"
    >
      {{ t('apps.allow') }}
    </UiButton>
  </div>
</template>
