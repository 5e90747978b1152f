// Each command's code, and the packages that it needs, load when it is run.
export const deployConfig = (): Promise<typeof import('./commands/deploy-config.ts')> =>
  import('./commands/deploy-config.ts')
export const pair = (): Promise<typeof import('./commands/pair.ts')> => import('./commands/pair.ts')
export const devices = (): Promise<typeof import('./commands/devices.ts')> => import('./commands/devices.ts')
export const history = (): Promise<typeof import('./commands/history.ts')> => import('./commands/history.ts')
export const restore = (): Promise<typeof import('./commands/restore.ts')> => import('./commands/restore.ts')
export const exportState = (): Promise<typeof import('./commands/export.ts')> =>
  import('./commands/export.ts')
export const importState = (): Promise<typeof import('./commands/import.ts')> =>
  import('./commands/import.ts')
export const backup = (): Promise<typeof import('./commands/backup.ts')> => import('./commands/backup.ts')
export const bundle = (): Promise<typeof import('./commands/bundle.ts')> => import('./commands/bundle.ts')
export const upgrade = (): Promise<typeof import('./commands/upgrade.ts')> => import('./commands/upgrade.ts')
export const newFromData = (): Promise<typeof import('./new-from-data.ts')> => import('./new-from-data.ts')
