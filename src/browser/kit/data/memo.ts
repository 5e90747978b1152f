export function memo<Compute extends (...args: never[]) => unknown>(compute: Compute): Compute {
  const run = compute as unknown as (...args: unknown[]) => unknown
  const cache = new WeakMap<object, { rest: unknown[]; result: unknown }>()
  function remembering(source: object, ...given: unknown[]): unknown {
    // Only what `compute` takes counts: `map` also passes an index and the list.
    const rest = given.slice(0, compute.length - 1)
    if (Object(source) !== source) return run(source, ...rest)
    const known = cache.get(source)
    if (known?.rest.every((value, index) => value === rest[index])) return known.result
    const result = run(source, ...rest)
    cache.set(source, { rest, result })
    return result
  }
  return remembering as unknown as Compute
}
