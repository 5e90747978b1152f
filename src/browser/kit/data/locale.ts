const reported = 'document' in globalThis ? navigator.language : 'en-US'

// Some systems report tags such as "en-US@posix", which Intl refuses.
export const locale: string = /^[a-z]{2,3}(-[a-z\d]{2,8})*/i.exec(reported)?.[0] ?? 'en'

/** One formatter for each set of options: making one takes far longer than using it. */
export function formatters<Options, Formatter>(
  Kind: new (locale: string, options: Options) => Formatter,
): (options: Options) => Formatter {
  const made = new Map<string, Formatter>()
  return (options) => {
    const key = JSON.stringify(options)
    if (!made.has(key)) made.set(key, new Kind(locale, options))
    return made.get(key) as Formatter
  }
}

/** For what the locale says. The first use of `Intl` is slow, so the kit makes none as it loads. */
export function once<Value>(ask: () => Value): () => Value {
  let answer: Value | undefined
  return () => {
    answer ??= ask()
    return answer
  }
}
