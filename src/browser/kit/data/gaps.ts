// Where a deleted record was, and how to put it back.
import { isContainer } from '../../../shared/json.ts'
import { asObject, asText, type Fields, isObject } from './values.ts'

type Step = string | number

/** `value` belongs at `step` of the list or object that `path` leads to. */
export interface Gap {
  path: Step[]
  step: Step
  value: unknown
}

const child = (parent: unknown, step: Step): unknown => (parent as Fields)[step]
const idOf = (item: unknown): string => asText(asObject(item).id)

/**
 * What `state` lacks of a record that `earlier` had. `ids` names the record, after those that it lies in.
 * A record that only moved leaves no gap.
 */
export function findGap(state: unknown, earlier: unknown, ids: string[]): Gap | undefined {
  const route = routeTo(earlier, ids)
  if (!route || routeTo(state, ids)) return undefined
  const id = ids.at(-1) as string
  const hasOnlyMoved = [...placesOf(state, id)].length >= [...placesOf(earlier, id)].length
  if (hasOnlyMoved) return undefined

  const path: Step[] = []
  let [now, then] = [state, earlier]
  for (const [depth, step] of route.entries()) {
    const value = child(then, step)
    const stepNow =
      Array.isArray(now) && idOf(value) ? now.findIndex((item) => idOf(item) === idOf(value)) : step
    const found = child(now, stepNow)
    // Of a list that went as a whole, only this record comes back.
    if (Array.isArray(value) && !Array.isArray(found))
      return { path, step, value: Object.freeze([child(value, route[depth + 1] as Step)]) }
    if (isObject(value) && !isObject(found)) return { path, step, value }
    path.push(stepNow)
    ;[now, then] = [found, value]
  }
  return undefined
}

/** Fills the gap in a state that may be changed. */
export function fill(state: unknown, { path, step, value }: Gap): void {
  const parent = path.reduce(child, state)
  if (Array.isArray(parent)) parent.splice(step as number, 0, value)
  else asObject(parent)[step] = value
}

/** A frozen state with the gap filled. It shares all else with `state`. */
export function filled(state: unknown, gap: Gap): unknown {
  const copy = Array.isArray(state) ? [...state] : { ...asObject(state) }
  const [step, ...path] = gap.path
  if (step === undefined) fill(copy, gap)
  else (copy as Fields)[step] = filled(child(state, step), { ...gap, path })
  return Object.freeze(copy)
}

function routeTo(state: unknown, [id, ...inner]: string[]): Step[] | undefined {
  if (id === undefined) return []
  for (const [route, record] of placesOf(state, id)) {
    const rest = routeTo(record, inner)
    if (rest) return [...route, ...rest]
  }
  return undefined
}

/** Each item of any list that has this id, with the route to it. The shallowest comes first. */
function* placesOf(state: unknown, id: string): Generator<[Step[], unknown]> {
  const queue: [Step[], unknown][] = [[[], state]]
  for (const [route, parent] of queue) {
    const isList = Array.isArray(parent)
    for (const [step, value] of isList ? parent.entries() : Object.entries(asObject(parent))) {
      if (isList && idOf(value) === id) yield [[...route, step], value]
      if (isContainer(value)) queue.push([[...route, step], value])
    }
  }
}
