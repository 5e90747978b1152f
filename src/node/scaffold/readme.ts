import { readFileSync } from 'node:fs'
import { packageFile } from '../io/package-files.ts'
import { escapeMarkdown } from './text.ts'

export function readme(title: string): string {
  const text = readFileSync(packageFile('dist/templates/README.md'), 'utf8')
  return text.replace(/.*/, () => `# ${escapeMarkdown(title)}`)
}
