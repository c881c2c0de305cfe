import { apiKeys, organizations } from 'handstamp/plugins'
import { HOUSEHOLD_OPTIONS, KEY_OPTIONS } from '../../shared/demo/scopes.js'

export const demoPlugins = () => [organizations(HOUSEHOLD_OPTIONS), apiKeys(KEY_OPTIONS)]
