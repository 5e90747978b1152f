import {
  copyFileSync,
  cpSync,
  existsSync,
  linkSync,
  mkdirSync,
  realpathSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs'
import { join, relative } from 'node:path'
import { packageFile } from '../io/package-files.ts'

/** The Node and the synctool that the unit starts. */
export interface Runtime {
  node: string
  bin: string
  /** What this Node needs beside its own file. */
  libraries: string[]
  /** The folder that holds the package and its dependencies. */
  tree: string
  /** What must be copied into `folder` for the paths above to exist. */
  copies: { node?: string; package?: string }
  folder: string
}

/** Package caches get cleaned, and a version manager removes a Node together with its global packages. */
const FLEETING = /\/(_npx|dlx|bunx-[^/]*|\.?(nvm|fnm|volta|asdf|mise|nodenv|nvs)|n\/versions|snap\/node)\//

/** Uses this Node and this package where they lie, or plans a copy in `folder` of one that may vanish. */
export function planRuntime(folder: string): Runtime {
  const root = realpathSync(packageFile('.'))
  const tree = packageTree(root)
  const copies = {
    node: FLEETING.test(process.execPath) ? process.execPath : undefined,
    package: FLEETING.test(root) ? tree : undefined,
  }
  const homebrew = homebrewNode(process.execPath)
  const node = copies.node ? join(folder, 'node') : (homebrew?.node ?? process.execPath)
  const lastingTree = copies.package ? join(folder, 'node_modules', tree === root ? 'synctool' : '') : tree
  return {
    node,
    libraries: homebrew ? [homebrew.prefix] : [],
    bin: join(lastingTree, relative(tree, root), 'bin/synctool.js'),
    tree: lastingTree,
    copies,
    folder,
  }
}

/**
 * Homebrew's Node loads libraries from all over Homebrew's folder, and an upgrade removes the version's own
 * folder. The link in `opt` stays.
 */
function homebrewNode(path: string): { prefix: string; node: string } | undefined {
  const [, prefix, formula] = /^(.+)\/Cellar\/([^/]+)\/[^/]+\/bin\/node$/.exec(path) ?? []
  if (!prefix || !formula) return undefined
  const link = join(prefix, 'opt', formula, 'bin/node')
  return { prefix, node: existsSync(link) ? link : path }
}

/** The package's own folder, unless its dependencies were installed beside it. */
function packageTree(root: string): string {
  const outermost = /^.*?\/node_modules(?=\/)/.exec(root)?.[0]
  return outermost && !existsSync(join(root, 'node_modules/hono')) ? outermost : root
}

/** Makes the planned copies, each swapped in whole, since a service may be running from the last one. */
export function copyRuntime({ node, tree, copies, folder }: Runtime): void {
  const { node: nodeSource, package: packageSource } = copies
  if (!nodeSource && !packageSource) return
  mkdirSync(folder, { recursive: true })
  writeFileSync(join(folder, '.gitignore'), '*\n')
  if (nodeSource) replace(node, (path) => linkOrCopy(nodeSource, path))
  if (packageSource) {
    replace(tree, (path) => cpSync(packageSource, path, { recursive: true, verbatimSymlinks: true }))
  }
}

function replace(target: string, make: (path: string) => void): void {
  const next = `${target}.next`
  rmSync(next, { recursive: true, force: true })
  make(next)
  rmSync(target, { recursive: true, force: true })
  renameSync(next, target)
}

/** A hard link outlives the original and takes no room, but cannot cross disks or owners. */
function linkOrCopy(source: string, target: string): void {
  try {
    linkSync(source, target)
  } catch {
    copyFileSync(source, target)
  }
}
