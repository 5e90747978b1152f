export type KeyTest = (key: string, allKeys: string[]) => boolean

/** Where a device keeps what must be on disk, and what is large. */
export interface Database<Value = string> {
  /** In the order of their keys. */
  read(wanted: KeyTest): Promise<[string, Value][]>
  /** Puts the values on disk together, where no value is a removal. Only then it removes the obsolete ones. */
  write(values: [key: string, value?: Value][], obsolete?: KeyTest): Promise<void>
}

const STORE = 'shelf'
/** Some browsers never answer an open, and a tab that is frozen in a transaction holds up all others. */
const PATIENCE_MS = 2000

class NoAnswer extends Error {}

export function indexedDatabase<Value = string>(name: string): Database<Value> {
  let database: Promise<IDBDatabase> | undefined

  function connect(): Promise<IDBDatabase> {
    return new Promise((resolve, reject) => {
      const request = indexedDB.open(name, 1)
      request.onupgradeneeded = () => request.result.createObjectStore(STORE)
      request.onerror = () => reject(request.error)
      request.onsuccess = () => {
        request.result.onversionchange = () => request.result.close()
        resolve(request.result)
      }
      setTimeout(() => reject(new NoAnswer()), PATIENCE_MS)
    })
  }

  async function transact(
    mode: IDBTransactionMode,
    work: (store: IDBObjectStore) => void,
    retry = true,
  ): Promise<void> {
    try {
      database ??= connect()
      const transaction = (await database).transaction(STORE, mode, { durability: 'strict' })
      await new Promise((resolve, reject) => {
        transaction.oncomplete = resolve
        transaction.onabort = () => reject(transaction.error)
        if (mode === 'readonly') giveUpUnlessBegun(transaction, reject)
        work(transaction.objectStore(STORE))
      })
    } catch (error) {
      database?.then(
        (connection) => connection.close(),
        () => {},
      )
      database = undefined
      // A phone drops the connection of a page that sleeps.
      if (retry && error && !(error instanceof NoAnswer)) return transact(mode, work, false)
      throw error
    }
  }

  function forEachKey(store: IDBObjectStore, test: KeyTest, visit: (key: string) => void): void {
    const request = store.getAllKeys()
    request.onsuccess = () => {
      const keys = request.result as string[]
      for (const key of keys) if (test(key, keys)) visit(key)
    }
  }

  return {
    async read(wanted) {
      const requests: [string, IDBRequest<Value>][] = []
      await transact('readonly', (store) =>
        forEachKey(store, wanted, (key) => requests.push([key, store.get(key)])),
      )
      return requests.map(([key, request]) => [key, request.result])
    },
    async write(values, obsolete) {
      await transact('readwrite', (store) => {
        for (const [key, value] of values) {
          if (value === undefined) store.delete(key)
          else store.put(value, key)
        }
        // A closing page gets no further callback, so nothing here may wait for one.
        store.transaction.commit()
      })
      if (obsolete)
        await transact('readwrite', (store) => forEachKey(store, obsolete, (key) => store.delete(key)))
    },
  }
}

/** A page must open. A reading that has begun may take its time, and a writing has nobody waiting for it. */
function giveUpUnlessBegun(transaction: IDBTransaction, fail: (error: Error) => void): void {
  const timer = setTimeout(() => {
    fail(new NoAnswer())
    transaction.abort()
  }, PATIENCE_MS)
  const first = transaction.objectStore(STORE).getKey('')
  first.onsuccess = first.onerror = () => clearTimeout(timer)
}
