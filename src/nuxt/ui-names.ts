import type * as ui from 'handstamp/ui'

type Name = keyof typeof ui

export interface Screen {
  page: ui.AuthPage
  /** The rest of the path, for a screen below its page. */
  rest?: string
  /** Its name in `runtime/app/screens`. */
  file: string
  meta: { requiresAuth: boolean; guestOnly?: boolean; roles?: string[] }
}

const PUBLIC = { requiresAuth: false }
const GUESTS = { requiresAuth: false, guestOnly: true }
const USERS = { requiresAuth: true }
const ADMINS = { requiresAuth: true, roles: ['admin'] }

/** The routes of `authRoutes`. Nuxt must know them at build time, to localize and prerender them. */
export const SCREENS: Screen[] = [
  { page: 'sign-in', file: 'sign-in', meta: GUESTS },
  { page: 'sign-up', file: 'sign-up', meta: GUESTS },
  { page: 'forgot-password', file: 'forgot-password', meta: PUBLIC },
  { page: 'reset-password', file: 'reset-password', meta: PUBLIC },
  { page: 'verify-email', file: 'verify-email', meta: PUBLIC },
  { page: 'account', file: 'account-settings', meta: USERS },
  { page: 'profile', file: 'user-profile', meta: USERS },
  { page: 'admin/users', file: 'admin-users', meta: ADMINS },
  { page: 'admin/users', rest: '/new', file: 'admin-new-user', meta: ADMINS },
  { page: 'admin/users', rest: '/:id', file: 'admin-user', meta: ADMINS },
  { page: 'admin/audit', file: 'admin-audit', meta: ADMINS },
]

// The general parts, such as `UiButton` and `useForm`, are not imported automatically: other
// libraries use those names.

export const COMPONENTS: Name[] = [
  'SignIn',
  'SignUp',
  'ForgotPassword',
  'ResetPassword',
  'VerifyEmail',
  'UserButton',
  'UserProfile',
  'AuthDialogs',
  'AccountSettings',
  'DetailsSection',
  'OwnFieldsSection',
  'PhoneSection',
  'EmailSection',
  'PasswordSection',
  'PasskeysSection',
  'SecondFactorSection',
  'ProvidersSection',
  'DevicesSection',
  'DeleteSection',
  'AdminUsers',
  'AdminUser',
  'AdminNewUser',
  'AdminAudit',
  'OrganizationSwitcher',
  'OrganizationList',
  'OrganizationSettings',
  'OrganizationInvitation',
  'AdminOrganizations',
  'AdminOrganization',
  'ApiKeysSection',
  'AdminWebhooks',
  'AppConsent',
  'DeviceConsent',
  'EndSession',
  'ConnectedAppsSection',
  'AdminClients',
]

export const COMPOSABLES: Name[] = [
  'useAuthUi',
  'useSignIn',
  'useCurrentSignIn',
  'usePasskeySignIn',
  'usePasskeyAnswer',
  'useFirstProof',
  'useConfirmEmailStep',
  'useConfirmPhoneStep',
  'useAskForLink',
  'useMagicLink',
  'useSignUp',
  'useForgotPassword',
  'useResetPassword',
  'useVerifyEmail',
  'useUserMenu',
  'useAccount',
  'useDetailsForm',
  'useEmail',
  'usePhone',
  'usePasswordForm',
  'usePasskeys',
  'useSecondFactor',
  'useProviders',
  'useDevices',
  'useDeleteAccount',
  'useIdentityProof',
  'useDroppedPassword',
  'useFirstCodes',
  'useOwnFieldsForm',
  'useUsers',
  'useManagedUser',
  'useEditUser',
  'useNewUser',
  'useAudit',
  'useStartImpersonating',
  'useStopImpersonating',
  'useOrganizations',
  'useCreateOrganization',
  'useOrganizationSwitcher',
  'useOrganizationForm',
  'useSecondFactorRule',
  'useLeaveOrganization',
  'useMembers',
  'useInvitations',
  'useOrganizationLog',
  'useInvitation',
  'useInvitationSignUp',
  'useAdminOrganizations',
  'useAdminOrganization',
  'useApiKeys',
  'useMemberApiKeys',
  'useUserApiKeys',
  'useFailedWebhooks',
  'useWorkEmail',
  'useOwnSso',
  'useSsoArrival',
  'useSsoSettings',
  'useSsoDomains',
  'useSsoProvider',
  'useSsoTest',
  'useSsoRules',
  'useScimToken',
  'useAppConsent',
  'useDeviceConsent',
  'useEndSession',
  'useConnectedApps',
  'useClients',
  'useClientForm',
]
