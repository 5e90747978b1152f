// ---- Weights, times and distances, as shown and as typed
/** @import { Units, WorkoutSet } from './state.js' */
import { formatNumber, nameDay, plural, readings, readNumber } from '#kit'
import { METRES_PER } from './state.js'

/** @typedef {'weight' | 'reps' | 'seconds' | 'distance'} FieldName */
/**
 * @typedef {object} SetField
 * @property {string} label
 * @property {string} keyboard
 * @property {string} hint
 * @property {string} help
 * @property {(value: number, units: Units) => string} show
 * @property {(typed: string, units: Units, kind: string) => object | false} read The fields to store, if it is such a number.
 */

/** @type {(weight: number, units: Units) => string} */
export const formatWeight = (weight, units) =>
  `${formatNumber(weight, { maximumFractionDigits: 2 })} ${units.weight}`

/** @type {(weight: number, units: Units) => string} */
export const formatWholeWeight = (weight, units) => formatWeight(Math.round(weight), units)

/** @param {number} time */
export function formatTime(time) {
  const seconds = Math.round(time)
  const [hours, minutes] = [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60]
  const parts = hours ? [hours, minutes, seconds % 60] : [minutes, seconds % 60]
  return parts.map((part, at) => formatNumber(part, { minimumIntegerDigits: at ? 2 : 1 })).join(':')
}

/** As "1 h 12 min". Less than half a minute is '', as none is. @param {number} seconds */
export function formatDuration(seconds) {
  const all = Math.round(seconds / 60)
  const [hours, minutes] = [Math.floor(all / 60), all % 60]
  return [hours && `${formatNumber(hours)} h`, minutes && `${formatNumber(minutes)} min`]
    .filter(Boolean)
    .join(' ')
}

/** @type {(metres: number, units: Units) => string} */
export function formatDistance(metres, { distance }) {
  const isShort = distance === 'km' ? metres < 1000 : metres < 160
  const unit = isShort ? (distance === 'km' ? 'm' : 'yd') : distance
  return `${formatNumber(metres / METRES_PER[unit], { maximumFractionDigits: isShort ? 0 : 2 })} ${unit}`
}

/** @type {(secondsAMetre: number, units: Units) => string} */
export const formatPace = (secondsAMetre, { distance }) =>
  `${formatTime(secondsAMetre * METRES_PER[distance])} /${distance}`

/** @param {number} number */
const plain = (number) => (number ? formatNumber(number, { useGrouping: false }) : '')

/** @type {(set: WorkoutSet, units: Units) => string} */
export function formatSet({ weight, reps, seconds, distance }, units) {
  const efforts = [
    (reps || !(seconds || distance)) && (weight ? formatNumber(reps) : plural(reps, 'rep')),
    distance && formatDistance(distance, units),
    seconds && formatTime(seconds),
  ]
  const effort = efforts.filter(Boolean).join(' in ')
  return weight ? `${plain(weight)} × ${effort}` : effort
}

/** @param {string} day */
export const dayName = (day) => (day ? nameDay(day) : 'No date')

/** @type {Record<FieldName, SetField>} */
export const SET_FIELDS = {
  weight: {
    label: 'Weight',
    keyboard: 'decimal',
    hint: '–',
    help: 'Type a weight, such as 62.5, or leave it empty for body weight.',
    show: plain,
    read(typed, units, kind) {
      const number = typed.trim() ? readNumber(typed) : 0
      if (number === undefined) return false
      // A phone's number pad may have no minus.
      const weight = kind === 'assisted' && !typed.includes('+') ? -Math.abs(number) : number
      return { weight: weight || undefined, unit: weight ? units.weight : undefined }
    },
  },
  reps: {
    label: 'Reps',
    keyboard: 'numeric',
    hint: '0',
    help: 'Type how many reps you did, such as 8.',
    show: plain,
    read(typed) {
      const reps = readNumber(typed) ?? 0
      return Number.isInteger(reps) && reps > 0 && { reps }
    },
  },
  seconds: {
    label: 'Time',
    keyboard: 'text',
    hint: '0:00',
    help: 'Type minutes and seconds, such as 1:30.',
    show: (seconds) => (seconds ? formatTime(seconds) : ''),
    read(typed, _, kind) {
      if (kind === 'distance' && !typed.trim()) return { seconds: undefined }
      const parts = typed.split(/[:：]/).map((part) => readNumber(part) ?? -1)
      // A run of "30" took half an hour, and a plank of "30" half a minute.
      if (kind === 'distance' && parts.length === 1) parts.push(0)
      const isValid = parts.every(
        (part, at) => Number.isInteger(part) && part >= 0 && (at === 0 || part < 60),
      )
      const seconds = parts.reduce((sum, part) => sum * 60 + part, 0)
      return parts.length <= 3 && isValid && seconds > 0 && { seconds }
    },
  },
  distance: {
    label: 'Distance',
    keyboard: 'decimal',
    hint: '0',
    help: 'Type a distance, such as 5.2.',
    show: (metres, units) => plain(metres / METRES_PER[units.distance]),
    read(typed, units) {
      // "5,125" is five kilometres and a bit in every locale.
      const distance = Math.min(...readings(typed))
      return distance > 0 && distance < Infinity && { distance, distanceUnit: units.distance }
    },
  },
}
