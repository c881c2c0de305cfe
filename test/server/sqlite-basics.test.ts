import { basicSuite } from './suite/index.js'
import { newSqlite } from './support/server.js'

basicSuite(newSqlite)
