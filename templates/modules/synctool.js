// As much of the client as works without a browser, for unit tests of the templates' modules.
export { html, nothing, svg } from 'lit-html'
export { live } from 'lit-html/directives/live.js'
export { repeat } from 'lit-html/directives/repeat.js'
export { id } from '../../src/browser/client/state/ids.ts'
