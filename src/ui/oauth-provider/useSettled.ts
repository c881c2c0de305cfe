import { onMounted, onUnmounted, shallowRef, type Ref } from 'vue'

/** Longer than the gap in a double click. */
const SETTLE_MS = 500

/**
 * `false` for a moment after the component appears, and after its window comes to the front.
 * Another site can put this window under the pointer between the two halves of a double click.
 */
export function useSettled(): Ref<boolean> {
  const isSettled = shallowRef(false)
  const closing = new AbortController()
  let timer: ReturnType<typeof setTimeout> | undefined

  function wait(): void {
    isSettled.value = false
    clearTimeout(timer)
    timer = setTimeout(() => (isSettled.value = true), SETTLE_MS)
  }

  onMounted(() => {
    const { signal } = closing
    window.addEventListener('focus', wait, { signal })
    document.addEventListener('visibilitychange', wait, { signal })
    wait()
  })
  onUnmounted(() => {
    closing.abort()
    clearTimeout(timer)
  })
  return isSettled
}
