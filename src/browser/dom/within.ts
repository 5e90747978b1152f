/** The result, or nothing if it takes longer. The work itself goes on. */
export function within<Result>(patienceMs: number, pending: Promise<Result>): Promise<Result | undefined> {
  return Promise.race([pending, new Promise<undefined>((resolve) => setTimeout(resolve, patienceMs))])
}
