import { featureSuite } from './suite/index.js'
import { newSqlite } from './support/server.js'

featureSuite(newSqlite)
