// This file replaces a template's `permission.js` guard, and its store of dynamic routes.
import { addMenuRoutes, guardRouter, type MenuRoute } from 'handstamp/vue'
import { createRouter, createWebHistory } from 'vue-router'
import AppLayout from './AppLayout.vue'
import { menu } from './menu.js'
import NoticePage from './NoticePage.vue'
import { request } from './request.js'
import { session } from './session.js'
import SignInPage from './SignInPage.vue'

const notice = (path: string, title: string, canRetry = false) => ({
  path,
  component: NoticePage,
  props: { title, canRetry },
})

export const router = createRouter({
  history: createWebHistory(),
  routes: [
    { path: '/login', component: SignInPage },
    notice('/unavailable', 'The menu could not be loaded', true),
    {
      path: '/',
      name: 'layout',
      component: AppLayout,
      children: [
        { ...notice('', 'Choose a page from the menu'), name: 'home' },
        notice('403', 'You may not open this page'),
        notice(':rest(.*)+', 'There is no such page'),
      ],
    },
  ],
})

const views = import.meta.glob('./views/**/*.vue')

guardRouter(router, session, {
  signIn: '/login',
  forbidden: '/403',
  error: '/unavailable',
  returnTo: 'redirect',
  async prepare() {
    menu.value = await request<MenuRoute[]>('/menu')
    const removeRoutes = addMenuRoutes(router, menu.value, { views, parent: 'layout' })
    return () => {
      removeRoutes()
      menu.value = []
    }
  },
})
