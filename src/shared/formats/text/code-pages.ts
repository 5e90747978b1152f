import { range } from '../../collections.ts'

/** The upper half of the code page of "CSV (MS-DOS)", which browsers do not know. */
const CP850 =
  'ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜø£Ø×ƒáíóúñÑªº¿®¬½¼¡«»░▒▓│┤ÁÂÀ©╣║╗╝¢¥┐└┴┬├─┼ãÃ╚╔╩╦╠═╬¤ðÐÊËÈıÍÎÏ┘┌█▄¦Ì▀ÓßÔÒõÕµþÞÚÛÙýÝ¯´\u00ad±‗¾¶§÷¸°¨·¹³²■\u00a0'

const WESTERN = ['äöüßé', 'àâçéèêëîïôùûœ', 'áéíóúñüºª', 'áàâãçéêíóôõúº', 'àèéìòù', 'åäöé', 'åæøé']
const CENTRAL = ['ąćęłńóśźż', 'áčďéěíňóřšťúůýž', 'áäčďéíĺľňóôšťúýž', 'áéíóöőúüű', 'ăâîşţ', 'čćđšž']
const CYRILLIC = 'абвгдеёжзийклмнопрстуфхцчшщъыьэюяіїєґў'
const GREEK = 'αβγδεζηθικλμνξοπρσςτυφχψωάέήίόύώϊϋ'
const HEBREW = 'אבגדהוזחטיךכלםמןנסעףפץצקרשת'
const ARABIC = String.fromCharCode(...range(0x621, 0x64b))
const THAI = String.fromCharCode(...range(0xe01, 0xe4e))
/** These scripts share their bytes. They are told apart by the letters that make up most of a real text. */
const COMMONEST = new Map([
  [CYRILLIC, 'оеаинтсрвлкпі'],
  [GREEK, 'αοιετνσηςρπκμάέίό'],
  [HEBREW, 'יוהלמרתאבשנ'],
  [ARABIC, 'اليمونرتبةعد'],
  [THAI, 'านรอกเงมยลวดิั่้ี'],
])
const SIGNS = '€£§°«»–—‘’“”„…·№´\u00a0'

/** The alphabets that each code page is used for. Where two fit alike, the earlier wins. */
const ALPHABETS: [string, string[]][] = [
  ['windows-1252', WESTERN],
  ['windows-1250', CENTRAL],
  ['windows-1251', [CYRILLIC]],
  ['windows-1253', [GREEK]],
  ['windows-1254', ['çğıİöşüâ']],
  // Icelandic has its letters where Turkish has.
  ['windows-1252', ['áðéíóúýþæö']],
  ['windows-1257', ['ąčęėįšųūž', 'āčēģīķļņšūž']],
  ['iso-8859-2', CENTRAL],
  ['macintosh', WESTERN],
  ['cp850', WESTERN],
  ['windows-1255', [HEBREW]],
  ['windows-1256', [ARABIC]],
  ['windows-874', [THAI]],
  ['koi8-r', [CYRILLIC]],
  ['ibm866', [CYRILLIC]],
]

/** East Asian code pages, by the bytes of their everyday characters. Where two fit alike, the earlier wins. */
const DOUBLE_BYTE: Record<string, RegExp> = {
  'euc-kr': /[\xa1\xa3\xb0-\xc8][\xa1-\xfe]/g,
  gbk: /[\xa1\xa3\xb0-\xd7][\xa1-\xfe]/g,
  big5: /[\xa1-\xc6][\x40-\x7e\xa1-\xfe]/g,
  shift_jis: /[\x81-\x83\x88-\x98][\x40-\xfc]|[\xa6-\xdf]/g,
  'euc-jp': /[\xa1\xa3-\xa5\xb0-\xcf][\xa1-\xfe]/g,
}

const SAMPLE_BYTES = 4096

export function decodeAs(encoding: string, bytes: Uint8Array): string {
  if (encoding === 'cp850') {
    const units = Uint16Array.from(bytes, (byte) => (byte < 0x80 ? byte : CP850.charCodeAt(byte - 0x80)))
    return new TextDecoder('utf-16le').decode(units)
  }
  const decoder = new TextDecoder(encoding)
  // Unless it streams, Node takes windows-1252 for Latin-1, and loses the euro sign.
  return encoding === 'windows-1252' ? decoder.decode(bytes, { stream: true }) : decoder.decode(bytes)
}

/** The code page in which the file's words look most like those of one language. */
export function guessCodePage(bytes: Uint8Array): string {
  const sample = sampleOf(bytes)
  if (/[\u3041-\u30fa]{3}/.test(decodeAs('shift_jis', sample))) return 'shift_jis'
  const highBytes = sample.filter((byte) => byte >= 0x80).length
  let best = { encoding: 'windows-1252', score: -Infinity }
  for (const [encoding, alphabets] of ALPHABETS) {
    const text = decodeAs(encoding, sample)
    // Most files are Western, and hold names from several of its languages.
    const mixed = encoding === 'windows-1252' ? fit(text, WESTERN.join('')) * 0.93 : -Infinity
    const score = Math.max(mixed, ...alphabets.map((alphabet) => fit(text, alphabet))) / highBytes
    if (score > best.score) best = { encoding, score }
  }
  const raw = String.fromCharCode(...sample)
  const hasRuns = /[\x80-\xff].?[\x80-\xff].?[\x80-\xff]/.test(raw)
  for (const [encoding, everyday] of best.score < 0.9 && hasRuns ? Object.entries(DOUBLE_BYTE) : []) {
    const score = 1 - raw.replace(everyday, '').replace(/[^\x80-\xff]/g, '').length / highBytes
    if (score > Math.max(0.9, best.score)) best = { encoding, score }
  }
  return best.encoding
}

/** The words that hold a byte above ASCII. */
function sampleOf(bytes: Uint8Array): Uint8Array {
  const sample: number[] = []
  let start = 0
  let isWanted = false
  for (let at = 0; at <= bytes.length && sample.length < SAMPLE_BYTES; at++) {
    const byte = bytes[at] ?? 0
    isWanted ||= byte >= 0x80
    if (byte >= 0x40) continue
    if (isWanted) sample.push(...bytes.subarray(start, Math.min(at, start + SAMPLE_BYTES)), 0x20)
    start = at + 1
    isWanted = false
  }
  return Uint8Array.from(sample)
}

/** A point for each character above ASCII that is in its place in a word of this alphabet. */
function fit(text: string, alphabet: string): number {
  const commonest = COMMONEST.get(alphabet)
  const isLatin = !commonest
  const letters = new Set(alphabet + alphabet.toUpperCase())
  let score = 0
  for (const word of text.split(' ')) {
    const hasAscii = /[a-z]/i.test(word)
    const high = word.match(/[^ -~]/g) ?? []
    const own = high.filter((character) => letters.has(character)).length
    const splitsWord = /\p{L}[^\p{L}\p{M}’´\u00a0 -~]\p{L}/u.test(word)
    if (!splitsWord) score += high.filter((character) => SIGNS.includes(character)).length
    if (/\p{Ll}(?![A-Z])\p{Lu}/u.test(word) || splitsWord) continue
    if (isLatin) score += hasAscii || high.length === 1 ? own : own * 0.3
    else if (!hasAscii && !/^[ъыьЪЫЬ]|ς\p{L}/u.test(word)) score += own
  }
  if (!commonest) return score
  const all = [...text.toLowerCase()].filter((character) => letters.has(character))
  const share = all.filter((letter) => commonest.includes(letter)).length / (all.length || 1)
  return score * (0.65 + share * 0.4)
}
