// Joins a template's folder into the one readable page that `new` writes. The modules' text is kept as it is,
// less its imports and exports, so their top-level names have to be unique.
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { transformSync } from 'esbuild'

const MODULE_TAGS = /(?:^ *<script type="module" src="[^"]+"><\/script>\n)+/m
const STYLE_TAGS = /(?:^ *<link rel="stylesheet" href="(?!synctool-)[^"]+">\n)+/m
const IMPORT = /^import \{([\w\s,$]*)\} from '([^']+)'\n/gm
const TYPE_IMPORT = /^\/\*\*\s+(?:\* )?@import [^@]*?\*\/\n/gm
const EXPORT = /^export (?=const|let|function|async function|class)/gm
/** What a module may import from outside its folder, and where the page finds it. */
const GLOBALS = { '#synctool': 'synctool', '#kit': 'synctool.kit' }
const LINE_WIDTH = 110

export function assembleTemplate(folder) {
  const read = (name) => readFileSync(join(folder, name), 'utf8').replaceAll('\r\n', '\n')
  const filesIn = (tags) =>
    [...tags.matchAll(/(?:src|href)="([^"]+)"/g)].map(([, name]) => ({
      path: join(folder, name),
      text: read(name),
    }))
  return read('index.html')
    .replace(
      STYLE_TAGS,
      (tags) =>
        `<style>\n${filesIn(tags)
          .map(({ text }) => text)
          .join('\n')}</style>\n`,
    )
    .replace(MODULE_TAGS, (tags) => `<script type="module">\n${joinModules(filesIn(tags))}</script>\n`)
}

function joinModules(modules) {
  const taken = new Map(Object.keys(GLOBALS).map((source) => [source, new Set()]))
  const sections = modules.map(({ path, text }) => {
    function takeImport(_, names, source) {
      if (taken.has(source)) for (const name of names.match(/[\w$]+/g)) taken.get(source).add(name)
      else if (!modules.some((other) => other.path === join(path, '..', source)))
        throw new Error(`${path} imports ${source}, which index.html does not list.`)
      return ''
    }
    const code = text
      .replace(IMPORT, (line, names, source) =>
        /\sas\s/.test(names) ? line : takeImport(line, names, source),
      )
      .replace(TYPE_IMPORT, '')
      .replace(EXPORT, '')
    const [leftOver] = /^(import|export)\b.*|.*(<\/script|<!--).*/im.exec(code) ?? []
    if (leftOver) throw new Error(`${path} has a line that cannot go into one page: ${leftOver}`)
    return { path, code: `${code.replace(/\n{3,}/g, '\n\n').trim()}\n` }
  })
  const head = [...taken].flatMap(([source, names]) => declarations([...names].sort(), GLOBALS[source]))
  return checked([{ path: 'The imports', code: head.join('') }, ...sections])
}

/** As many `const { … } = owner` lines as the names need. */
function declarations(names, owner) {
  const line = (group) => `const { ${group.join(', ')} } = ${owner}\n`
  const groups = []
  for (const name of names) {
    if (groups.length > 0 && line([...groups.at(-1), name]).length <= LINE_WIDTH) groups.at(-1).push(name)
    else groups.push([name])
  }
  return groups.map(line)
}

function checked(sections) {
  const script = sections.map(({ code }) => code).join('\n')
  try {
    // As a module, in which a function too may be declared only once.
    transformSync(`${script}export {}`, { logLevel: 'silent' })
    return script
  } catch ({ errors: [{ text, location }] }) {
    let lines = 0
    const culprit = sections.find(({ code }) => {
      lines += code.split('\n').length
      return lines >= location.line
    })
    throw new Error(`${culprit?.path}: ${text}`)
  }
}
