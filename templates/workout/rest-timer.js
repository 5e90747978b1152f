// ---- The rest timer. It belongs to this tab, and counts to a moment, so a locked screen cannot slow it.
import { iconButton, redraw } from '#kit'
import { html, nothing } from '#synctool'
import { formatTime } from './quantities.js'

/** @typedef {{ from: number, until: number, left?: number }} Rest */

const REST_KEY = `${document.querySelector('[name=synctool-id]')?.getAttribute('content')}:rest`
/** @type {Rest | undefined} */
let rest
/** @type {ReturnType<typeof setInterval> | undefined} */
let restTicker
/** @type {AudioContext | undefined} */
let speaker
/** @type {Promise<WakeLockSentinel | undefined> | undefined} */
let screenLock

/** @param {Rest | undefined} next */
function setRest(next) {
  rest = next
  clearInterval(restTicker)
  if (next) restTicker = setInterval(() => tickRest(next), 250)
  // A sleeping phone would not ring. Where the screen cannot be kept on, the timer runs all the same.
  screenLock?.then((lock) => lock?.release())
  screenLock = rest && navigator.wakeLock?.request('screen').catch(() => undefined)
  try {
    sessionStorage.setItem(REST_KEY, JSON.stringify(rest ?? null))
  } catch {
    // Without storage, the timer only fails to outlast a reload.
  }
  document.body.classList.toggle('resting', rest !== undefined)
  redraw()
}

/** @param {number} seconds */
export function startRest(seconds) {
  speaker ??= new AudioContext() // Browsers allow sound only from something made during a tap.
  speaker.resume()
  setRest({ from: Date.now(), until: Date.now() + seconds * 1000 })
}

export const endRest = () => setRest(undefined)

/** Goes on with the rest that a reload broke off. */
export function resumeRest() {
  try {
    const saved = JSON.parse(sessionStorage.getItem(REST_KEY) ?? 'null')
    if (saved?.until > Date.now()) setRest(saved)
  } catch {
    // No storage, so no rest to go on with.
  }
}

/** @param {Rest} running */
const secondsLeft = (running) => Math.max(0, Math.ceil((running.until - Date.now()) / 1000))

/** @param {Rest} running */
function tickRest(running) {
  if (Date.now() > running.until + 30_000) return endRest()
  if (running.left === secondsLeft(running)) return
  running.left = secondsLeft(running)
  if (running.left === 0 && speaker) ring(speaker)
  redraw()
}

/** @param {AudioContext} audio */
function ring(audio) {
  navigator.vibrate?.([200, 100, 200])
  const tone = new OscillatorNode(audio, { frequency: 880 })
  const volume = new GainNode(audio, { gain: 0.3 })
  volume.gain.setTargetAtTime(0, audio.currentTime + 0.2, 0.1)
  tone.connect(volume).connect(audio.destination)
  tone.start()
  tone.stop(audio.currentTime + 1)
}

export function restView() {
  if (!rest) return nothing
  const { from, until } = rest
  const left = secondsLeft(rest)
  /** @param {number} seconds */
  const extend = (seconds) => () => setRest({ from, until: Math.max(until, Date.now()) + seconds * 1000 })
  return html`<section class="rest row" aria-label="Rest timer" style="--part: ${left / Math.max(1, (until - from) / 1000)}">
    <strong class="number" role="timer">${formatTime(left)}</strong>
    <span class="grow truncate" aria-live="assertive">${left ? 'Rest' : 'Go!'}</span>
    <button aria-label="15 seconds less" @click=${extend(-15)}>−15</button>
    <button aria-label="15 seconds more" @click=${extend(15)}>+15</button>
    ${iconButton('close', 'End the rest', endRest, '')}
  </section>`
}
