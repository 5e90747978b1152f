import { type Command, Option, program } from 'commander'
import { codeOf } from '../../shared/fault.ts'
import { explain } from '../io/explain.ts'
import { packageFile } from '../io/package-files.ts'
import { loadCommands as load, loadServe } from './built.ts'
import { plain, warn } from './terminal/output.ts'

declare const SYNCTOOL_VERSION: string

/** Adds a command whose help ends with examples. */
function command(usage: string, description: string, examples: string[], parent: Command = program): Command {
  const lines = examples.map((example) => `  synctool ${example}`)
  return parent
    .command(usage)
    .description(description)
    .addHelpText('after', `\nExamples:\n${lines.join('\n')}`)
}

const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value]
const CORS = [
  '--cors <origin>',
  "let pages on this origin call the API (repeatable; '*' for all)",
  collect,
] as const
const CERT = ['--cert <file>', 'serve HTTPS with this certificate'] as const
const KEY = ['--key <file>', "the certificate's private key"] as const
const DATA = ['--data <dir>', "the data folder, if not the tool's data/"] as const
const TOOL = ['--tool <name>', 'limit the device to this tool (repeatable)', collect] as const
const READ_ONLY = ['--read-only', 'let the device look, but change nothing'] as const
const JSON_OUTPUT = ['--json', 'print JSON'] as const

program
  .name('synctool')
  .description('Make an offline-first personal tool, and sync it between your devices.')
  .version(SYNCTOOL_VERSION)
  .configureOutput({
    outputError: (text) =>
      warn(
        text
          .replace(/^error: /, '')
          .trim()
          .replaceAll('\n', ' '),
      ),
  })
  .addHelpText(
    'after',
    () => `\nExample:\n  synctool new habits\n  synctool serve --open\n\nDocs: ${plain(packageFile('docs'))}`,
  )

/** Adds the flags that answer what a file leaves open. */
function withAnswers(importing: Command, flag: string): Command {
  const choice = (usage: string, what: string, choices: string[]): Option =>
    new Option(usage, `with ${flag}: ${what}`).choices(choices)
  return importing
    .option('--column <field=column>', `with ${flag}: a field's header or number (repeatable)`, collect)
    .option('--table <name>', `with ${flag}: the table that the rows go into`)
    .option('--account <name>', `with ${flag}: the account that a bank's statement is of`)
    .addOption(choice('--dates <order>', 'day or month first', ['dmy', 'mdy']))
    .addOption(choice('--decimal <mark>', "the file's decimal mark", ['point', 'comma']))
    .addOption(choice('--spending <sign>', 'how the file signs spending', ['negative', 'positive']))
    .addOption(choice('--unit <unit>', "the file's weights", ['kg', 'lb']))
}

const making = command('new <name>', 'make a tool in a new folder', [
  'new habits',
  'new "Book club" --template reading',
  'new tasks --from ~/Downloads/tasks.html',
  'new car --from fill-ups.xlsx',
])
  .option('--from <path>', "a page of your own, a folder with one, a spreadsheet, or another app's export")
  .option('--template <name>', 'table, habits, budget, reading, workout, dashboard or blank')
  .option('--title <text>', "the page's title")
withAnswers(making, '--from').action(async (name, options) =>
  (await import('./commands/new.ts')).run(name, options),
)

command('serve [dir]', 'serve the tool in a folder, or the tools below it', [
  'serve --open',
  'serve --lan --https',
])
  .option('--port <number>', 'the port to listen on', '8300')
  .addOption(new Option('--host <address>', 'the address to listen on').default('127.0.0.1').conflicts('lan'))
  .option('--lan', 'listen on all addresses and print a pairing QR code')
  .option('--https', 'serve HTTPS too, under a root that each device trusts once')
  .option(...CERT)
  .option(...KEY)
  .option('--open', 'open the tool in the browser')
  .option(...CORS)
  .addOption(
    new Option('--auth <mode>', 'who must pair: all but this computer, all, or nobody')
      .choices(['auto', 'pair', 'none'])
      .default('auto'),
  )
  .option('--url <address>', 'the public address, behind a proxy')
  .option(...DATA)
  .action((dir, options) => loadServe().run(dir, options))

command('upgrade [dir]', "bring tools to today's templates, keeping your changes", [
  'upgrade --dry-run',
  'upgrade',
])
  .option('--dry-run', 'say what would happen, and write nothing')
  .action(async (dir, options) => (await load().upgrade()).run(dir, options))

command('deploy-config [dir]', 'write a systemd unit, an nginx site, and the script that installs them', [
  'deploy-config --domain habits.example.com',
  'deploy-config --domain pi.local --https',
  'deploy-config --tunnel --check',
])
  .option('--domain <name>', 'the name that devices will use')
  .option('--port <number>', 'the loopback port behind nginx', '8300')
  .option('--user <name>', 'the account that runs the server')
  .addOption(new Option('--auth <mode>', 'how devices sign in').choices(['pair', 'basic']).default('pair'))
  .option(...CORS)
  .option(...CERT)
  .option(...KEY)
  .option('--https', 'for a home network: the server speaks HTTPS itself, with no nginx')
  .option('--tunnel', 'listen on loopback, for Cloudflare Tunnel or Tailscale')
  .option('--backup <dir>', 'also make a backup into this folder each night')
  .option('--out <dir>', 'where to write the files (default: deploy/)')
  .option('--check', 'test the files with nginx and systemd-analyze')
  .option(...DATA)
  .action(async (dir, options) => (await load().deployConfig()).run(dir, options))

command('pair', 'print a one-time link and code that sign a device in', [
  'pair',
  'pair --tool recipes --read-only',
])
  .option(...TOOL)
  .option(...READ_ONLY)
  .option(...JSON_OUTPUT)
  .option(...DATA)
  .action(async (options) => (await load().pair()).run(options))

const devices = command('devices', 'list the paired devices', ['devices', 'devices revoke k3f9x2ab'])
  .option(...JSON_OUTPUT)
  .option(...DATA)
  .allowExcessArguments()
  .action(async (options, { args }) => (await load().devices()).list(args, options))

command('add <name>', 'print a bearer token for a script', ['devices add backup --read-only'], devices)
  .option(...TOOL)
  .option(...READ_ONLY)
  .allowExcessArguments(false)
  .action(async (name, options) => (await load().devices()).add(name, { ...devices.opts(), ...options }))

command('revoke <id>', 'sign a device out for good', ['devices revoke k3f9x2ab'], devices)
  .allowExcessArguments(false)
  .action(async (id) => (await load().devices()).revoke(id, devices.opts()))

command('history', 'list the revisions, newest first', ['history', 'history --json'])
  .option(...JSON_OUTPUT)
  .option(...DATA)
  .action(async (options) => (await load().history()).run(options))

command('restore <rev>', 'bring back an earlier revision, as a new one', ['restore 42'])
  .option(...DATA)
  .action(async (rev, options) => (await load().restore()).run(rev, options))

command('export', 'write the state as JSON, or as a table', [
  'export --out backup.json',
  'export --csv --out budget.csv',
])
  .option('--csv', 'as CSV, for a spreadsheet')
  .addOption(new Option('--bookmarks', "as a browser's bookmarks, for a reading tool").conflicts('csv'))
  .option('--table <name>', 'with --csv: which table, of several')
  .option('--out <file>', 'the file to write (default: standard output)')
  .option(...DATA)
  .action(async (options) => (await load().exportState()).run(options))

const importing = command(
  'import <file>',
  "replace the state with a JSON file, or --add a table or an app's export",
  ['import backup.json', 'import --add statement.csv --dry-run'],
)
  .option('--add', "add a spreadsheet, a bank's statement, or the export of another app")
  .option('--dry-run', 'with --add: say what would be added, and change nothing')
withAnswers(importing, '--add')
  .option('--again', 'with --add: also bring back what was imported before and deleted since')
  .option(...DATA)
  .action(async (file, options) => (await load().importState()).run(file, options))

command('backup [path]', 'write each tool here and all its data as one archive', [
  'backup',
  'backup /mnt/usb/habits.tar.gz',
  'backup /mnt/usb/ --keep 14',
])
  .option('--keep <number>', "then remove the tool's older archives in that folder, down to this many")
  .option(...DATA)
  .action(async (file, options) => (await load().backup()).run(file, options))

command('bundle', 'write the tool as one HTML file', ['bundle --server https://habits.example.com'])
  .option('--server <url>', 'the address of the tool to sync with')
  .option('--out <file>', 'the file to write (default: <name>.html)')
  .action(async (options) => (await load().bundle()).run(options))

// A reader that leaves early, such as `head`, is no failure, and must not stop a server.
for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error) => {
    if (codeOf(error) !== 'EPIPE') process.exitCode = 1
  })
}

program.parseAsync().catch((error: unknown) => {
  warn(explain(error))
  process.exitCode = 1
})
