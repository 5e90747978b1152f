/** IndexedDB as the client uses it, in a Map. `stored` gives the Map, and may throw to make the database fail. */
export function memoryDatabase(stored) {
  const keysThat = (test) => {
    const keys = [...stored().keys()].sort()
    return keys.filter((key) => test(key, keys))
  }
  return {
    read: async (wanted) => keysThat(wanted).map((key) => [key, stored().get(key)]),
    write: async (values, obsolete = () => false) => {
      for (const [key, text] of values) text ? stored().set(key, text) : stored().delete(key)
      // Two transactions, as in the browser: another tab's may come between them.
      await null
      for (const key of keysThat(obsolete)) stored().delete(key)
    },
  }
}
