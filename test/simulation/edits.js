// Every edit writes a tag, such as `#17#`, that appears nowhere else, so that it can be traced.

export const tagsIn = (value) => new Set(JSON.stringify(value ?? null).match(/#\d+#/g))

/** The two versions of the simulated page. The second renames `items` to `tasks`. */
export const PAGES = {
  1: { initial: { title: '', items: [{ id: 'default', text: '', labels: [] }], byDay: {} } },
  2: {
    initial: { title: '', tasks: [{ id: 'default', text: '', labels: [] }], byDay: {}, extra: [] },
    migrations: {
      2: (state) => {
        state.tasks = state.items ?? []
        delete state.items
      },
    },
  },
}

/** Changes a draft or a plain state in one random way. Ids and keys come from small sets, so edits collide. */
export function randomEdit(state, random, newTag) {
  const name = state.version === 2 ? 'tasks' : 'items'
  state[name] ??= []
  state.byDay ??= {}
  const list = state[name]
  const item = list.length ? random.pick(list) : undefined
  const day = random.pick(['mon', 'tue', '__proto__', '7'])
  const put = (object, key, value) => {
    object[key] = value
  }
  const putDay = (value) => put(state, 'byDay', { ...state.byDay, [day]: value })
  const insert = (id) => list.splice(random.below(list.length + 1), 0, { id, text: newTag(), labels: [] })
  const sharedId = random.pick(['shared', 1, '1'])

  random.weighted([
    [4, () => insert(newTag().replaceAll('#', 'i'))],
    [1, () => list.some(({ id }) => id === sharedId) || insert(sharedId)],
    [1, () => put(state, 'title', newTag())],
    [1, () => putDay(newTag())],
    [1, () => putDay({ [random.pick(['am', 'pm'])]: newTag() })],
    [1, () => delete state.byDay[day]],
    [state.extra ? 1 : 0, () => state.extra.push(newTag())],
    [item ? 4 : 0, () => put(item, 'text', newTag())],
    [item?.labels ? 2 : 0, () => item.labels.push(newTag())],
    [item?.labels ? 1 : 0, () => item.labels.shift()],
    [item ? 1 : 0, () => put(item, 'pairs', [[newTag(), 1], [2]])],
    [item ? 1 : 0, () => put(item, 'detail', random.chance(0.5) ? { note: newTag() } : null)],
    [item?.detail ? 2 : 0, () => put(item.detail, random.pick(['note', 'more']), newTag())],
    [item ? 2 : 0, () => list.splice(list.indexOf(item), 1)],
    [item ? 1 : 0, () => list.splice(random.below(list.length), 0, ...list.splice(list.indexOf(item), 1))],
    [0.3, () => list.reverse()],
    [0.1, () => put(state, name, [])],
  ])()
}
