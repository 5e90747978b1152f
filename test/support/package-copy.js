import { chmodSync, copyFileSync, cpSync, linkSync, mkdirSync, readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { execa } from 'execa'
import { ROOT, tempFolder } from './cli.js'

const NOBODY = 65534

/** Options that start a process without root's powers, whoever runs the tests. */
export const UNPRIVILEGED = process.getuid() === 0 ? { uid: NOBODY, gid: NOBODY } : {}

/** A temporary folder that every account can enter. */
export function openFolder(files) {
  const folder = tempFolder(files)
  chmodSync(folder, 0o755)
  return folder
}

/**
 * The built package and this Node, laid out as an installation in a folder that every account can read:
 * the checkout may lie in a private home folder. The options are paths within that folder.
 */
export function copyPackage({ node = 'bin/node', modules = 'node_modules', nested = false } = {}) {
  const folder = openFolder()
  const root = join(folder, modules, 'synctool')
  for (const name of ['package.json', 'bin', 'dist', 'templates']) {
    cpSync(join(ROOT, name), join(root, name), { recursive: true })
  }
  const { packages } = JSON.parse(readFileSync(join(ROOT, 'package-lock.json'), 'utf8'))
  for (const [path, { dev, optional }] of Object.entries(packages)) {
    if (!path || dev || optional) continue
    cpSync(join(ROOT, path), join(nested ? root : join(folder, modules, '..'), path), { recursive: true })
  }

  const nodePath = join(folder, node)
  mkdirSync(dirname(nodePath), { recursive: true })
  try {
    linkSync(process.execPath, nodePath)
  } catch {
    copyFileSync(process.execPath, nodePath)
  }
  const bin = join(root, 'bin/synctool.js')
  const env = { NODE_EXTRA_CA_CERTS: undefined, FORCE_COLOR: undefined }
  return {
    folder,
    node: nodePath,
    bin,
    run: (args, options) => execa(nodePath, [bin, ...args], { reject: false, env, ...options }),
  }
}
