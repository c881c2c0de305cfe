#!/usr/bin/env node
import { program } from './program.js'
import { report } from './refusal.js'

await program.parseAsync().catch(report)
