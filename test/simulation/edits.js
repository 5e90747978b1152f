// Every edit writes a tag, such as `#17#`, that appears nowhere else, so that it can be traced.

export const tagsIn = (value) => new Set(JSON.stringify(value ?? null).match(/#\d+#/g))

/** Long enough to travel as splices. */
const NOTE = Array.from({ length: 8 }, (_, line) => `line${line} is${line} here${line}`).join('\n')
const ROWS = [{ n: 1 }, 70, 70, { id: 'twin' }, { id: 'twin' }, [1], { id: 'own', text: '' }, { n: 2 }]
const SHARED = { title: '', note: NOTE, rows: ROWS, byDay: {} }

function rename(object, from, to, fallback) {
  if (from in object || fallback) object[to] = object[from] ?? fallback
  delete object[from]
}

const MIGRATIONS = {
  2: (state) => rename(state, 'items', 'tasks', []),
  3: (state) => {
    rename(state, 'done', 'archive', [])
    for (const record of [...(state.tasks ?? []), ...state.archive]) rename(record, 'text', 'name')
  },
}

/** The versions of the simulated page. Each renames a list, and the third a field of its records too. */
export const PAGES = {
  1: { initial: { ...SHARED, done: [], items: [{ id: 'default', text: '', labels: [] }] } },
  2: {
    initial: { ...SHARED, done: [], tasks: [{ id: 'default', text: '', labels: [] }], extra: [] },
    migrations: { 2: MIGRATIONS[2] },
  },
  3: {
    initial: { ...SHARED, archive: [], tasks: [{ id: 'default', name: '', labels: [] }], extra: [] },
    migrations: MIGRATIONS,
  },
}

/** Changes a draft or a plain state in one random way. `copied` hears of a value that is now there twice. */
export function randomEdit(state, random, newTag, copied) {
  random.weighted([
    [6, editRecords],
    [2, typeInNote],
    [2, editOddRows],
  ])(state, random, newTag, copied)
}

export function typeInNote(state, random, newTag) {
  const lines = (state.note ?? '').split('\n').map((line) => line.split(' '))
  const words = random.pick(lines)
  random.weighted([
    [3, () => words.splice(random.below(words.length + 1), 0, newTag())],
    [2, () => words.splice(random.below(words.length), 1, newTag())],
    [1, () => words.splice(random.below(words.length), 1)],
    [2, () => lines.splice(random.below(lines.length + 1), 0, [newTag(), newTag()])],
    [1, () => lines.push([newTag()])],
    [1, () => lines.splice(random.below(lines.length), 1)],
  ])()
  state.note = lines.map((line) => line.join(' ')).join('\n')
}

function editOddRows(state, random, newTag, copied) {
  state.rows ??= []
  const { rows } = state
  const [at, place] = [random.below(rows.length), random.below(rows.length + 1)]
  const newRow = () =>
    random.pick([
      () => ({ n: newTag() }),
      newTag,
      () => ({ id: newTag().replaceAll('#', 'r'), n: newTag() }),
    ])()
  const isRecord = rows[at]?.constructor === Object
  const repeat = () => {
    copied(rows[at])
    rows.splice(place, 0, JSON.parse(JSON.stringify(rows[at])))
  }
  random.weighted([
    [3, () => rows.push(newRow())],
    [2, () => rows.splice(place, 0, newRow())],
    [isRecord ? 3 : 0, () => Object.assign(rows[at], { [random.pick(['n', 'text'])]: newTag() })],
    [rows.length ? 2 : 0, () => rows.splice(at, 1)],
    [rows.length ? 1 : 0, () => rows.splice(place, 0, ...rows.splice(at, 1))],
    [rows.length ? 0.5 : 0, repeat],
  ])()
}

/** Ids and keys come from small sets, so edits collide. */
function editRecords(state, random, newTag) {
  const name = state.version > 1 ? 'tasks' : 'items'
  const [otherName, field] = state.version === 3 ? ['archive', 'name'] : ['done', 'text']
  state[name] ??= []
  state.byDay ??= {}
  state[otherName] ??= []
  const [list, otherList] = random.chance(0.75)
    ? [state[name], state[otherName]]
    : [state[otherName], state[name]]
  const item = list.length ? random.pick(list) : undefined
  const day = random.pick(['mon', 'tue', '__proto__', '7'])
  const put = (object, key, value) => {
    object[key] = value
  }
  const putDay = (value) => put(state, 'byDay', { ...state.byDay, [day]: value })
  const insert = (id) => list.splice(random.below(list.length + 1), 0, { id, [field]: newTag(), labels: [] })
  const sharedId = random.pick(['shared', 1, '1'])

  random.weighted([
    [4, () => insert(newTag().replaceAll('#', 'i'))],
    [1, () => list.some(({ id }) => id === sharedId) || insert(sharedId)],
    [1, () => put(state, 'title', newTag())],
    [1, () => putDay(newTag())],
    [1, () => putDay({ [random.pick(['am', 'pm'])]: newTag() })],
    [1, () => delete state.byDay[day]],
    [state.extra ? 1 : 0, () => state.extra.push(newTag())],
    [item ? 4 : 0, () => put(item, field, newTag())],
    [item?.labels ? 2 : 0, () => item.labels.push(newTag())],
    [item?.labels ? 1 : 0, () => item.labels.shift()],
    [item ? 1 : 0, () => put(item, 'pairs', [[newTag(), 1], [2]])],
    [item ? 1 : 0, () => put(item, 'detail', random.chance(0.5) ? { note: newTag() } : null)],
    [item?.detail ? 2 : 0, () => put(item.detail, random.pick(['note', 'more']), newTag())],
    [item ? 2 : 0, () => list.splice(list.indexOf(item), 1)],
    [item ? 1 : 0, () => list.splice(random.below(list.length), 0, ...list.splice(list.indexOf(item), 1))],
    [
      item && !otherList.some(({ id }) => id === item.id) ? 2 : 0,
      () => otherList.push(...list.splice(list.indexOf(item), 1)),
    ],
    [0.3, () => list.reverse()],
    [0.1, () => put(state, name, [])],
  ])()
}
