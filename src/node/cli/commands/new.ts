import { basename, dirname, relative } from 'node:path'
import { Fault } from '../../../shared/fault.ts'
import { holdsPage } from '../../scaffold/own-page/holds-page.ts'
import {
  parseTemplate,
  TEMPLATE_NAMES,
  TEMPLATES,
  type Template,
  templateLike,
  templateNamed,
} from '../../scaffold/templates.ts'
import {
  type NewTool,
  placeTool,
  refuseExisting,
  refuseNesting,
  titleOf,
  writeTool,
} from '../../scaffold/tool-folder.ts'
import { findServer } from '../../server/serving/running-server.ts'
import { loadCommands } from '../built.ts'
import { answerFlagIn } from '../flags.ts'
import type { AnswerFlags } from '../planning.ts'
import { ask } from '../terminal/ask.ts'
import { color, interactive, plain, print, warn } from '../terminal/output.ts'
import { goTo, ownCommand } from '../terminal/own-command.ts'

interface Options extends AnswerFlags {
  template?: string
  title?: string
  from?: string
}

export async function run(argument: string, options: Options): Promise<void> {
  const tool = placeTool(argument)
  refuseNesting(tool.folder)
  // `cd` would take a leading "-" for an option.
  const path = relative('.', tool.folder).replace(/^[-+]/, './$&')
  const { from } = options
  const isPage = from !== undefined && holdsPage(from)
  const stray = from === undefined || isPage ? answerFlagIn(options) : undefined
  if (stray) throw new Fault('usage', `${stray} goes with --from and a spreadsheet or an export.`)
  const made = isPage
    ? await makeFromPage(tool, path, from, options)
    : await makeFromTemplate(tool, path, options)
  if (!made) return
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
  const steps = [goTo(path), ...ownCommand('serve --open', tool.folder)]
  print(
    `${made} Next:`,
    '',
    ...steps.map((step) => `  ${color.cyan(step)}`),
    '',
    'Add --lan --https to use it on your phone. Edit index.html to make it yours.',
  )
  if (server?.isService) {
    const where = plain(dirname(tool.folder))
    print(
      '',
      `The installed service does not serve it yet. Run deploy-config in ${where}, and then its install.sh.`,
    )
  } else if (server) {
    print(
      '',
      `The server at ${server.url} serves one tool only. To have all there, stop it and serve ${plain(dirname(tool.folder))} instead.`,
    )
  }
}

/** Returns nothing where the tool was there already, and only its page was replaced. */
async function makeFromPage(
  tool: NewTool,
  path: string,
  from: string,
  options: Options,
): Promise<string | undefined> {
  if (options.template !== undefined || options.title !== undefined)
    throw new Fault(
      'usage',
      'A page of your own is copied as it is, so --template and --title do not go with it.',
    )
  // Loaded only here, as `new` must start quickly.
  const { bringPageIn } = await import('../../scaffold/own-page/bring-in.ts')
  const { others, keptIn, findings } = bringPageIn(tool, from)
  const what = plain(basename(from)) + (others ? ` and ${others} more ${others > 1 ? 'files' : 'file'}` : '')
  const found = ['', ...findings.map((line) => `  ${plain(line)}`), '']
  if (!keptIn) {
    print(`Copied ${what} to ${plain(path)}/.`, ...found)
    return `${color.bold(plain(tool.name))} is ready.`
  }
  const kept = `Its data stays, and what was replaced is in ${plain(path)}/${keptIn}/.`
  print(`Put ${what} into ${plain(path)}/.`, ...found, kept)
  return undefined
}

async function makeFromTemplate(tool: NewTool, path: string, options: Options): Promise<string> {
  refuseExisting(tool.folder)
  const title = (options.title ?? titleOf(tool.name)).trim()
  if (!title) throw new Fault('bad-flag', 'The title is empty. Give one, as in --title "My habits".')
  const chosen = options.template === undefined ? undefined : await parseTemplate(options.template)
  const data =
    options.from === undefined
      ? undefined
      : await (await loadCommands().newFromData()).readFirstData(options.from, chosen, title, options)
  const template = data?.template ?? chosen ?? (await chooseTemplate(tool.name))
  writeTool(tool, template, title, data?.state)
  if (data) print(...data.lines, '')
  const holding = data ? `, with ${data.added}` : ''
  return `Made ${color.bold(plain(title))} in ${plain(path)}/ from the ${template} template${holding}.`
}

async function chooseTemplate(name: string): Promise<Template> {
  const named = templateNamed(name)
  if (named) return named
  const meant = await templateLike(name)
  if (!interactive) {
    if (meant)
      warn(`There is no template "${name}", so this is a blank tool. Did you mean --template ${meant}?`)
    return 'blank'
  }
  const choices = TEMPLATE_NAMES.map((value) => ({ title: value, value, description: TEMPLATES[value] }))
  const message = `${meant ? `Did you mean ${meant}? ` : ''}Start from which template?`
  return ask(
    { type: 'select', message, choices, initial: TEMPLATE_NAMES.indexOf(meant ?? 'table') },
    '--template',
  )
}
