/** The roles that this app knows. A user may hold others too. */
export const ROLES = ['user', 'moderator', 'admin']

/** The roles that hold each permission. The server enforces it, and the buttons follow it. */
export const PERMISSIONS = {
  'notices:post': ['moderator', 'admin'],
  'notices:delete': ['admin'],
}

export function rolesPermit(roles: readonly string[], permission: string): boolean {
  const holders: Partial<Record<string, string[]>> = PERMISSIONS
  return roles.some((role) => holders[permission]?.includes(role))
}
