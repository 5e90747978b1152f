import { html, nothing, render, svg } from 'lit-html'
import { live } from 'lit-html/directives/live.js'
import { repeat } from 'lit-html/directives/repeat.js'
import { open } from './open.ts'
import { loadServedPageScript } from './served-page-link.ts'
import { id } from './state/ids.ts'

Object.assign(globalThis, { synctool: { open, id, html, svg, render, repeat, live, nothing } })
loadServedPageScript()
