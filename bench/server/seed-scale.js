import { sql } from 'kysely'
import pg from 'pg'
import { beside, cloneRows } from './clone-rows.js'

const ORIGINALS = 1000
const SYLLABLES = 'an bel cor da el fi gar ho is jo ka lu mi nor ol pe ri sa tu vi'.split(' ')
const HANZI = [...'张王李赵刘陈杨黄周吴伟芳娜敏静丽强磊军洋勇艳杰涛明超秀霞平刚桂英']

export const PASSWORD = 'a password for the benchmark'
export const SESSIONS_OF_SCRIPT = 20_000

/** A different name for each index. One in four is Chinese. */
export function nameOf(index) {
  const digitsIn = (list) =>
    [1, list.length, list.length ** 2].map((unit) => list[Math.floor(index / unit) % list.length])
  if (index % 4 === 0) return digitsIn(HANZI).slice(0, 2).join('')
  const syllables = digitsIn(SYLLABLES)
  return `${syllables.join('')} ${syllables.toReversed().join('')}son`
}

/**
 * Fills a database with `total` users, who each have a name, an email, a session and an entry in
 * the audit log. It adds `root`, an administrator, `kim`, and `script`, who has many sessions.
 */
export async function seedScale(auth, total, database) {
  // The server's own connections give a query only 30 seconds.
  const pool = database && new pg.Pool({ connectionString: database })
  const run = (text) => (pool ? pool.query(text) : sql.raw(text).execute(auth.db))
  const signIn = ({ id }) => auth.startSession(new Request(auth.url, { method: 'POST' }), id)
  // Only this connection, and only while it seeds.
  if (auth.dialect === 'sqlite') await run('pragma synchronous = off')
  if (auth.dialect === 'sqlite') await run('pragma cache_size = -1000000')
  for (let index = 0; index < ORIGINALS; index++) {
    await signIn(await auth.users.create({ email: `u${index}@example.test`, name: nameOf(index) }))
  }

  async function clone(table, times, changes, source = table) {
    const { rows } = await run(`select * from ${table} limit 1`)
    const statement = cloneRows(table, Object.keys(rows[0]), times, changes)
    await run(statement.replace(`from "${table}"`, `from ${source}`))
  }
  const email = `replace(email, '@', '.' || n || '@')`
  const search = `replace(search, '@', '.' || n || '@')`
  await clone('auth_users', total / ORIGINALS, {
    id: beside('id'),
    email,
    email_key: email,
    search,
  })
  // Sessions are in another order than their users, as real ones are.
  const id = `'0' || substr(n, 2) || substr(id, 9)`
  await clone('auth_sessions', total / ORIGINALS, { id, user_id: beside('user_id') })
  await run(`insert into auth_audit (at, event, user_id, detail)
    select created_at, 'sign-in', user_id, 'password' from auth_sessions order by id`)

  await auth.users.create({ username: 'root', password: PASSWORD, roles: ['admin'] })
  await auth.users.create({ username: 'kim', password: PASSWORD })
  const script = await auth.users.create({ username: 'script' })
  await signIn(script)
  const own = `(select * from auth_sessions where user_id = '${script.id}') as own`
  await clone('auth_sessions', SESSIONS_OF_SCRIPT, { id }, own)
  if (auth.dialect === 'postgres') await run('vacuum analyze')
  await pool?.end()
  return script.id
}
