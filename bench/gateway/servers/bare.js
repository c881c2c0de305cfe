// The least that a proxy in Node does: it adds one fixed token, and passes the reply on as it comes.
// undici's `dispatch` is the fastest client that Node has, since it makes no stream for a reply.
import { createServer } from 'node:http'
import { Pool } from 'undici'

const pool = new Pool(process.env.API_URL)
const authorization = `Bearer ${process.env.TOKEN}`

const server = createServer((incoming, response) => {
  const { method, url: path } = incoming
  const headers = { ...incoming.headers, authorization }
  const hasBody = headers['content-length'] || headers['transfer-encoding']
  pool.dispatch(
    { method, path, headers, body: hasBody ? incoming : null },
    {
      // undici tells this kind of handler by this method.
      onRequestStart() {},
      onResponseStart: (_, status, replyHeaders) => response.writeHead(status, replyHeaders),
      onResponseData(controller, chunk) {
        if (response.write(chunk)) return
        controller.pause()
        response.once('drain', () => controller.resume())
      },
      onResponseEnd: () => response.end(),
      onResponseError: () => response.destroy(),
    },
  )
})
server.listen(0, '127.0.0.1', () => console.log(`http://127.0.0.1:${server.address().port}/`))
