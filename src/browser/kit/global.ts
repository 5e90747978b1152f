import * as members from './index.ts'

if (typeof synctool === 'undefined') throw new Error('Load synctool.js before synctool-kit.js.')

const kit: typeof synctool.kit = { ...members }
Object.assign(synctool, { kit })
