import { basename, dirname, relative } from 'node:path'
import { Fault } from '../../../shared/fault.ts'
import { shellCommand } from '../../deploy/shell.ts'
import {
  parseTemplate,
  TEMPLATE_NAMES,
  TEMPLATES,
  type Template,
  templateNamed,
} from '../../scaffold/templates.ts'
import { type NewTool, placeTool, refuseExisting, titleOf, writeTool } from '../../scaffold/tool-folder.ts'
import { findServer } from '../../server/serving/running-server.ts'
import { ask } from '../terminal/ask.ts'
import { color, interactive, plain, print } from '../terminal/output.ts'
import { ownCommand } from '../terminal/own-command.ts'

interface Options {
  template?: string
  title?: string
  from?: string
}

export async function run(argument: string, options: Options): Promise<void> {
  const tool = placeTool(argument)
  // `cd` would take a leading "-" for an option.
  const path = relative('.', tool.folder).replace(/^[-+]/, './$&')
  let made: string
  if (options.from === undefined) made = await makeFromTemplate(tool, path, options)
  else {
    // Loaded only here, as `new` must start quickly.
    const { bringPageIn } = await import('../../scaffold/own-page/bring-in.ts')
    const { others, keptIn, findings } = bringPageIn(tool, options.from)
    const what =
      plain(basename(options.from)) + (others ? ` and ${others} more ${others > 1 ? 'files' : 'file'}` : '')
    const found = ['', ...findings.map((line) => `  ${plain(line)}`), '']
    if (keptIn) {
      const kept = `Its data stays, and what was replaced is in ${plain(path)}/${keptIn}/.`
      return print(`Put ${what} into ${plain(path)}/.`, ...found, kept)
    }
    print(`Copied ${what} to ${plain(path)}/.`, ...found)
    made = `${color.bold(plain(tool.name))} is ready.`
  }
  const server = await findServer(dirname(tool.folder))
  if (server?.picksUp) {
    const address = `${server.url}${encodeURIComponent(basename(tool.folder))}/`
    return print(
      `${made} The running server picks it up:`,
      '',
      `  ${color.cyan(address)}`,
      '',
      'Edit index.html to make it yours.',
    )
  }
  const steps = [shellCommand('cd', path), ...ownCommand('serve --open', tool.folder)]
  print(
    `${made} Next:`,
    '',
    ...steps.map((step) => `  ${color.cyan(step)}`),
    '',
    'Add --lan to use it on your phone. Edit index.html to make it yours.',
  )
  if (server) {
    print(
      '',
      `The server at ${server.url} serves one tool only. To have all there, stop it and serve ${plain(dirname(tool.folder))} instead.`,
    )
  }
}

async function makeFromTemplate(tool: NewTool, path: string, options: Options): Promise<string> {
  refuseExisting(tool.folder)
  const title = (options.title ?? titleOf(tool.name)).trim()
  if (!title) throw new Fault('bad-flag', 'The title is empty. Give one, as in --title "My habits".')
  const template = await chooseTemplate(tool.name, options.template)
  writeTool(tool, template, title)
  return `Made ${color.bold(plain(title))} in ${plain(path)}/ from the ${template} template.`
}

async function chooseTemplate(name: string, flag: string | undefined): Promise<Template> {
  if (flag !== undefined) return parseTemplate(flag)
  const named = templateNamed(name)
  if (named || !interactive) return named ?? 'blank'
  const choices = TEMPLATE_NAMES.map((value) => ({ title: value, value, description: TEMPLATES[value] }))
  return ask({ type: 'select', message: 'Start from which template?', choices }, '--template')
}
