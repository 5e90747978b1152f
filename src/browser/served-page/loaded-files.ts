import { nameOf, type Tags, tagIn } from '../../shared/api/listing.ts'
import { tagOnDevice } from './device-copy.ts'
import { openedAt } from './page.ts'

/** The files that this page has loaded, and in which version. */
export class LoadedFiles {
  readonly #home: string
  /** By address. Undefined where the tag could not be read. */
  readonly #tags = new Map<string, Promise<string | null | undefined>>()

  constructor(home: string) {
    this.#home = home
    this.#add(openedAt)
    const addAll = (entries: PerformanceEntryList): void => {
      for (const { name, initiatorType } of entries as PerformanceResourceTiming[]) {
        if (!['audio', 'video'].includes(initiatorType)) this.#add(name)
      }
    }
    addAll(performance.getEntriesByType('resource'))
    new PerformanceObserver((list) => addAll(list.getEntries())).observe({ type: 'resource' })
  }

  get urls(): string[] {
    return [...this.#tags.keys()]
  }

  async differFrom(files: Tags): Promise<boolean> {
    const differences = [...this.#tags].map(async ([url, reading]) => {
      const listed = tagIn(files, nameOf(url, this.#home) ?? '')
      // A file that failed to load for want of a link is no reason to reload.
      return listed !== undefined && ![listed, undefined].includes((await reading) as string)
    })
    return (await Promise.all(differences)).includes(true)
  }

  /** A page cannot see the headers that its files came with, so it asks the device for each again, at once. */
  #add(address: string): void {
    const url = address.replace(/#.*/, '')
    const name = nameOf(url, this.#home)
    if (!name || this.urls.some((known) => nameOf(known, this.#home) === name)) return
    this.#tags.set(
      url,
      tagOnDevice(url).catch(() => undefined),
    )
  }
}
