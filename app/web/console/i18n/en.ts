export default {
  common: {
    delete: 'Delete',
    deleted: 'Deleted',
    deleteNamed: 'Delete {name}',
    editNamed: 'Edit {name}',
    forGood: 'This cannot be undone.',
    goHome: 'Go to the home page',
    close: 'Close',
  },
  shell: {
    clients: 'OAuth clients',
    webhooks: 'Webhook failures',
    admin: 'Administration',
    dark: 'Use the dark theme',
    light: 'Use the light theme',
    menu: 'Menu',
    skip: 'Skip to the content',
    you: 'You',
  },
  forbidden: {
    title: 'You have no access to this page',
    text: 'It needs a role that your account does not have. An administrator can give it to you.',
  },
  needsServer: {
    title: 'This page needs the server',
    text: 'The mock has no admin pages. Start the app with “npm run dev” to see them.',
  },
  unavailable: {
    title: 'This page cannot be opened yet',
    text: 'You are still signed in, but your pages could not be loaded.',
  },
  notFound: {
    title: 'There is no such page',
    text: 'The address may be mistyped, or the page may have moved.',
  },
  signIn: {
    mock: 'There is no server behind this page. Sign in as {names}, with the password “password”.',
  },
  signOut: {
    question: 'Sign out {name}?',
    text: 'This signs you out in every tab of this browser.',
  },
}
