const CODES = new Set(Intl.supportedValuesOf('currency'))
/** Codes that may as well be words, as in `0 "CUP"`. */
const WORDS = /^(ALL|CUP|GEL|MOP|PEN|TOP|TRY)$/

const BY_SIGN = new Map(
  Object.entries({
    '€': 'EUR',
    '£': 'GBP',
    '₹': 'INR',
    '₽': 'RUB',
    '₩': 'KRW',
    '₪': 'ILS',
    '₺': 'TRY',
    '₴': 'UAH',
    '₫': 'VND',
    '฿': 'THB',
    円: 'JPY',
    zł: 'PLN',
    Kč: 'CZK',
    R$: 'BRL',
    US$: 'USD',
  }),
)

/** Signs that several currencies share, and the locales that settle which is meant. */
const BY_LOCALE: [sign: RegExp, locale: RegExp, code: string][] = [
  [/^\$$/, /^0*409$|-us$/, 'USD'],
  [/^\$$/, /^0*(1009|c0c)$|-ca$/, 'CAD'],
  [/^\$$/, /^0*c09$|-au$/, 'AUD'],
  [/^\$$/, /^0*1409$|-nz$/, 'NZD'],
  [/^\$$/, /^0*80a$|-mx$/, 'MXN'],
  [/^[¥￥]$/, /^0*411$|-jp$/, 'JPY'],
  [/^[¥￥]$/, /^0*804$|-cn$/, 'CNY'],
  [/^kr\.?$/, /^0*41d$|-se$/, 'SEK'],
  [/^kr\.?$/, /^0*[48]14$|-no$/, 'NOK'],
  [/^kr\.?$/, /^0*406$|-dk$/, 'DKK'],
]

/**
 * The currency that the text beside a number names: its code where that is sure, and else its sign. `locale` is
 * that of a workbook's tag.
 */
export function currencyOf(label: string, locale?: string): string | undefined {
  if (CODES.has(label)) return locale === undefined && WORDS.test(label) ? undefined : label
  const code =
    BY_SIGN.get(label) ?? BY_LOCALE.find(([sign, place]) => sign.test(label) && place.test(locale ?? ''))?.[2]
  return code ?? (/^\p{Lu}{0,2}\p{Sc}$/u.test(label) ? label : undefined)
}
