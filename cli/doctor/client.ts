import type { HttpReply } from 'handstamp'

const TIMEOUT_MS = 8_000
const MAX_BYTES = 1024 * 1024

export type Answer = HttpReply & { url: string }
export type Client = ReturnType<typeof createClient>

/** The doctor's only way out. It talks to one host, follows no redirect, and keeps cookies. */
export function createClient({ hostname }: URL, page: URL) {
  const cookies = new Map<string, string>()
  const answers: Answer[] = []

  async function send(request: Request) {
    if (new URL(request.url).hostname !== hostname) throw new Error('That is another host.')
    const response = await fetch(request, {
      redirect: 'manual',
      signal: AbortSignal.timeout(TIMEOUT_MS),
    })
    const { status, headers } = response
    const text = await readSome(response)
    const answer = { url: request.url, status, headers, body: parseJson(text) }
    answers.push(answer)
    return { answer, text }
  }

  return {
    /** Every answer so far. */
    answers,
    ask: async (url: string, init?: RequestInit) => (await send(new Request(url, init))).answer,

    /** A `fetch` that sends cookies, a referrer and Laravel's CSRF token, as `page` would. */
    async fetch(input: RequestInfo | URL, init?: RequestInit) {
      const request = new Request(input, init)
      request.headers.set('referer', `${page.origin}/`)
      const pairs = [...cookies].map((pair) => pair.join('='))
      if (pairs.length) request.headers.set('cookie', pairs.join('; '))
      const csrf = cookies.get('XSRF-TOKEN')
      if (csrf) request.headers.set('x-xsrf-token', decodeURIComponent(csrf))

      const { answer, text } = await send(request)
      for (const line of answer.headers.getSetCookie()) {
        const [, name = '', value] = line.match(/^([^=]+)=([^;]*)/) ?? []
        if (value) cookies.set(name, value)
        else cookies.delete(name)
      }
      return new Response(text || null, answer)
    },
  }
}

async function readSome({ body }: Response) {
  const chunks: Uint8Array[] = []
  const reader = body?.getReader()
  for (let size = 0; reader && size < MAX_BYTES;) {
    const { value } = await reader.read()
    if (!value) break
    chunks.push(value)
    size += value.length
  }
  await reader?.cancel()
  return Buffer.concat(chunks).toString()
}

/** What is not JSON stays text. */
export function parseJson(text: string) {
  try {
    return JSON.parse(text)
  } catch {
    return text
  }
}
