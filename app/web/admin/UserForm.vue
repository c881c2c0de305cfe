<script setup lang="ts">
import { ElCheckbox } from 'element-plus'
import type { User } from 'handstamp/account'
import { ROLES } from '../../shared/roles.js'
import AppForm from '../forms/AppForm.vue'
import NewPasswordField from '../forms/NewPasswordField.vue'
import TextField from '../forms/TextField.vue'
import { named } from '../i18n/index.js'
import { useUserForm } from './useUserForm.js'

const TYPES = { username: undefined, email: 'email', phone: 'tel' } as const

const props = defineProps<{ user?: User; onSaved: (user: User) => unknown }>()
const { form, checkFree } = useUserForm(() => props.user, props.onSaved)

function setRole(role: string, held: unknown) {
  const others = form.values.knownRoles.filter((other) => other !== role)
  form.values.knownRoles = held ? [...others, role] : others
}
</script>

<template>
  <AppForm :form :button="$t(user ? 'common.save' : 'users.new')" class="card">
    <div class="columns">
      <TextField name="name" :label="$t('fields.name')" autocomplete="off" />
      <TextField
        v-for="(type, name) in TYPES"
        :key="name"
        :name
        :type
        :label="$t(`fields.${name}`)"
        autocomplete="off"
        autocapitalize="none"
        @left="checkFree(name)"
      />
    </div>
    <NewPasswordField v-if="!user" :label="$t('users.firstPassword')" />
    <fieldset>
      <legend class="label">{{ $t('fields.roles') }}</legend>
      <ElCheckbox
        v-for="role in ROLES"
        :key="role"
        :model-value="form.values.knownRoles.includes(role)"
        @update:model-value="setRole(role, $event)"
      >
        {{ named('roles', role) }}
      </ElCheckbox>
    </fieldset>
    <TextField
      name="roles"
      :label="$t('users.otherRoles')"
      :hint="$t('users.otherRolesHint')"
      autocomplete="off"
      autocapitalize="none"
    />
  </AppForm>
</template>
