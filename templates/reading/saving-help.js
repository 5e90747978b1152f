// ---- Saving from other apps
import { icon, sheet, toast } from '#kit'
import { html } from '#synctool'

/** @import { Typed } from './store.js' */

export function openSavingHelp() {
  const here = JSON.stringify(location.href.split(/[?#]/)[0])
  const query = 'new URLSearchParams({url:location.href,title:document.title,text:getSelection()})'
  const code = `javascript:${encodeURI(`void open(${here}+'?'+${query},'_blank','noopener')`)}`
  /** @param {Event} event */
  function explain(event) {
    event.preventDefault()
    toast('Drag it to your bookmarks bar')
  }
  sheet(
    'Save from anywhere',
    () => html`
      <div class="stack tight"><h3>On a computer</h3>
        <p class="muted">Drag this button to your bookmarks bar. On any page, click it to bring that page here,
          with the text you selected as a note.</p>
        <p><a class="button primary" href=${code} @click=${explain}>${icon('bookmark')} Save to ${document.title}</a></p></div>
      <div class="stack tight"><h3>On Android</h3>
        <p class="muted">Open this page over HTTPS and install it from the browser’s menu.
          ${document.title} then appears in every app’s share sheet.</p></div>
      <div class="stack tight"><h3>On an iPhone or iPad</h3>
        <p class="muted">Bookmark any page in Safari, then replace that bookmark’s address with this.</p>
        <input readonly aria-label="The bookmark’s address" value=${code}
          @focus=${(/** @type {Typed} */ event) => event.target.select()}></div>`,
  )
}
