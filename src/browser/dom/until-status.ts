/** Resolves once the store has a status that is wanted. */
export async function untilStatus(
  store: Pick<synctool.Store<unknown>, 'status' | 'subscribe'>,
  isWanted: (status: synctool.Status) => boolean,
): Promise<void> {
  let unsubscribe = (): void => {}
  await new Promise<void>((resolve) => {
    unsubscribe = store.subscribe(() => isWanted(store.status) && resolve())
  })
  unsubscribe()
}
