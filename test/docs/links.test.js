import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { dirname, join, relative, resolve } from 'node:path'
import { expect, test } from 'vitest'
import { ROOT } from '../support/cli.js'

const files = readdirSync(join(ROOT, 'docs'), { recursive: true }).map((name) => join(ROOT, 'docs', name))
const pages = [join(ROOT, 'README.md'), ...files.filter((file) => file.endsWith('.md'))]

const proseOf = (page) => readFileSync(page, 'utf8').replace(/```[\s\S]*?```/g, '')

/** The anchors that GitHub gives a page's headings. */
const anchorsOf = (page) =>
  [...proseOf(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  )

const links = pages.flatMap((page) =>
  [...proseOf(page).matchAll(/(?:\]\(|<img src=")(?!https?:)([^)"]+)/g)].map(([, href]) => {
    const [path, anchor] = href.split('#')
    return { page, href, anchor, target: path ? resolve(dirname(page), path) : page }
  }),
)

test('each relative link of the manual leads to a file, and to a heading there', () => {
  const broken = links.filter(
    ({ target, anchor }) => !existsSync(target) || (anchor && !anchorsOf(target).includes(anchor)),
  )
  expect(broken.map(({ page, href }) => `${relative(ROOT, page)}: ${href}`)).toEqual([])
})

test('each page and picture of the manual is linked from another page', () => {
  const linked = links.filter(({ page, target }) => page !== target).map(({ target }) => target)
  expect(files.filter((file) => /\.(md|png)$/.test(file) && !linked.includes(file))).toEqual([])
})
