// npm runs this after `npm install`, before `npm pack`, and when it installs from a git URL.
import { existsSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { build, installPackages, ROOT } from './setup.js'

// `npm install --global git+URL` comes here without the development packages.
if (!existsSync(join(ROOT, 'node_modules/esbuild'))) installPackages()
// A package must hold nothing that an earlier build left.
if (['pack', 'publish'].includes(process.env.npm_command))
  rmSync(join(ROOT, 'dist'), { recursive: true, force: true })
build()
