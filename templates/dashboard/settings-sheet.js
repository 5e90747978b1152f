// ---- Settings
/** @import { FieldEvent } from './pieces.js' */
import { complain, edit, objectAt, redraw, sheet, transfer } from '#kit'
import { html, nothing } from '#synctool'
import { asEngine, ENGINES, engineOf } from './search.js'

const data = transfer('dashboard')

/** @param {string} searchEngine */
const setEngine = (searchEngine) =>
  edit((state) => Object.assign(objectAt(state, 'settings'), { searchEngine }))

export function openSettings() {
  let wantsAnother = false
  /** @param {FieldEvent} event */
  function choose({ target }) {
    wantsAnother = target.value === 'another'
    if (!wantsAnother) setEngine(target.value)
    redraw()
  }
  /** @param {FieldEvent} event */
  function saveAddress({ target }) {
    const address = asEngine(target.value)
    if (address) setEngine(address)
    else complain(target, 'Give a web address with %s for the words, such as example.com/?q=%s.')
  }
  sheet('Settings', (state) => {
    const engine = engineOf(state)
    const isAnother = wantsAnother || !ENGINES.includes(engine)
    const addressField = html`<label class="field"><span>Its address, with %s for the words</span>
      <input inputmode="url" autocapitalize="off" data-value=${engine.address} @change=${saveAddress}></label>`
    return html`<label class="field"><span>Search the web with</span>
        <select data-value=${isAnother ? 'another' : engine.address} @change=${choose}>
          ${ENGINES.map(({ name, address }) => html`<option value=${address}>${name}</option>`)}
          <option value="another">Another engine</option>
        </select></label>
      ${isAnother ? addressField : nothing}
      ${data.section()}`
  })
}
