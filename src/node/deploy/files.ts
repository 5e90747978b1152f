import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { dirname } from 'node:path'
import { Fault } from '../../shared/fault.ts'
import { renderInstallScript } from './install.ts'
import { type Deployment, digest } from './model.ts'
import { renderNginx } from './nginx.ts'
import { copyRuntime } from './runtime.ts'
import { renderBackupTimer, renderBackupUnit, renderUnit } from './unit.ts'

export interface Written {
  path: string
  /** The owner has changed the file, and there was nothing new to write into it. */
  kept: boolean
}

/** A file's first line records what was written below it, which is how a later run tells an edit. */
const heading = (body: string) => `# Written by synctool deploy-config. Checksum: ${digest(body)}\n`

/** Writes all files, or none if that would overwrite a change of the owner's. */
export function writeDeployment(deployment: Deployment): Written[] {
  const { unitFile, nginxFile, installScript, front, backup } = deployment
  const rendered = [{ path: unitFile, body: renderUnit(deployment) }]
  if (front.kind !== 'direct') rendered.push({ path: nginxFile, body: renderNginx(deployment) })
  if (backup) {
    const stem = unitFile.replace(/service$/, 'backup')
    rendered.push(
      { path: `${stem}.service`, body: renderBackupUnit(deployment, backup) },
      { path: `${stem}.timer`, body: renderBackupTimer(deployment) },
    )
  }
  rendered.push({ path: installScript, body: renderInstallScript(deployment) })
  const files = rendered.map((file) => ({ ...file, kept: mustKeep(file.path, file.body) }))

  mkdirSync(dirname(deployment.unitFile), { recursive: true })
  copyRuntime(deployment.runtime)
  for (const { path, body, kept } of files) {
    if (!kept) writeFileSync(path, heading(body) + body)
  }
  return files
}

function mustKeep(path: string, body: string): boolean {
  if (!existsSync(path)) return false
  const present = readFileSync(path, 'utf8')
  const presentBody = present.slice(present.indexOf('\n') + 1)
  const isAsWritten = present.startsWith(heading(presentBody))
  if (isAsWritten) return false
  const hasNothingNew = present.includes(heading(body))
  if (hasNothingNew) return true
  throw new Fault(
    'changed-by-hand',
    `${path} was changed by hand, so nothing was written. Move it away, or write elsewhere with --out.`,
  )
}
