// ---- Like notes
//
// Which category earlier entries with a like note had. Notes with the same words are alike, and the latest
// decides. Failing that, so are two of which one has all the words of the other, if all such notes agree.
// Import uses this module too, so it needs nothing but the language.

/** @typedef {{ words: string[], day: string, category: string | undefined }} KnownNote */

/** Without case and accents, and without dates and references, which differ each time. @param {string} note */
function wordsOfNote(note) {
  const plain = note
    .normalize('NFKD')
    .replace(/[\u0300-\u036f'’]/g, '')
    .toLowerCase()
  const runs = plain.match(/[\p{L}\p{M}\p{N}]+/gu) ?? []
  const words = runs.filter((run) => !/\p{N}/u.test(run))
  // A name such as O2 is all that its note has.
  return [...new Set(words.length > 0 ? words : runs.filter((run) => /\p{L}/u.test(run)))]
}

/** @param {string[]} words */
const keyOfWords = (words) => words.toSorted().join(' ')

/** The notes of spending, or those of money that came in. */
class NoteIndex {
  /** @type {Map<string, KnownNote>} */
  byKey = new Map()
  /** Each note under all its words. @type {Map<string, KnownNote[]>} */
  byWord = new Map()
  /** Each note under its rarest word alone, so that a bank's "card payment" leads nowhere. @type {Map<string, KnownNote[]>} */
  byRarest = new Map()

  /** @param {string[]} words */
  rarest(words) {
    const count = (/** @type {string} */ word) => this.byWord.get(word)?.length ?? 0
    return words.reduce((best, word) => (count(word) <= count(best) ? word : best))
  }

  /** @param {KnownNote} note */
  add(note) {
    const key = keyOfWords(note.words)
    const known = this.byKey.get(key)
    if (known) {
      if (note.day >= known.day) Object.assign(known, { day: note.day, category: note.category })
      return
    }
    const file = (/** @type {Map<string, KnownNote[]>} */ map, /** @type {string} */ word) =>
      map.get(word)?.push(note) ?? map.set(word, [note])
    this.byKey.set(key, note)
    file(this.byRarest, this.rarest(note.words))
    for (const word of note.words) file(this.byWord, word)
  }

  /** @param {string[]} words @param {boolean} loosely */
  categoryFor(words, loosely) {
    const same = this.byKey.get(keyOfWords(words))
    if (same) return same.category
    const withWord = (/** @type {string} */ word) => this.byWord.get(word) ?? []
    const longer = withWord(this.rarest(words)).filter((note) =>
      words.every((word) => note.words.includes(word)),
    )
    const shorter = words
      .flatMap((word) => this.byRarest.get(word) ?? [])
      .filter((note) => note.words.every((word) => words.includes(word)))
    let alike = [...longer, ...shorter]
    if (loosely && alike.length === 0) {
      alike = words.slice(0, 1).flatMap((first) => withWord(first).filter((note) => note.words[0] === first))
    }
    const categories = new Set(alike.map((note) => note.category))
    return categories.size === 1 ? [...categories][0] : undefined
  }
}

/** What is known from `entries`, which may hold anything. @param {unknown} entries */
export function likeNotes(entries) {
  const [spent, received] = [new NoteIndex(), new NoteIndex()]

  /** @param {any} entry */
  function learn(entry) {
    if (typeof entry?.note !== 'string' || entry.transfer === true) return
    const isSpending = entry.amount < 0
    const given = isSpending ? entry.category : entry.refundIn
    const category = ['string', 'number'].includes(typeof given) ? `${given}` : undefined
    // Spending without a category is mostly haste, and says nothing. Income says that this was no refund.
    if (isSpending && !category) return
    const words = wordsOfNote(entry.note)
    const day = typeof entry.day === 'string' ? entry.day : ''
    if (words.length > 0) (isSpending ? spent : received).add({ words, day, category })
  }

  /**
   * The fields that a new entry takes from like notes. `loosely`, for a guess that is shown before it is saved,
   * notes that begin with the same word are alike too: "Rent April" and "Rent March".
   * @param {string} note @param {number} amount @returns {{ category?: string, refundIn?: string }}
   */
  function fieldsFor(note, amount, { loosely = false } = {}) {
    const words = wordsOfNote(note)
    if (words.length === 0) return {}
    const category = (amount < 0 ? spent : received).categoryFor(words, loosely)
    if (category === undefined) return {}
    return amount < 0 ? { category } : { refundIn: category }
  }

  if (Array.isArray(entries)) entries.forEach(learn)
  return { learn, fieldsFor }
}
