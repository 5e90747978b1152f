import { html, nothing, render, svg } from 'lit-html'
import { live } from 'lit-html/directives/live.js'
import { repeat } from 'lit-html/directives/repeat.js'
import { loadCompanion } from './companion-link.ts'
import { open } from './open.ts'
import { id } from './state/ids.ts'

Object.assign(globalThis, { synctool: { open, id, html, svg, render, repeat, live, nothing } })
loadCompanion()
