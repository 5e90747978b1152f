import { describe, expect, test } from 'vitest'
import { assembleTemplate } from '../../scripts/assemble-template.js'
import { tempFolder } from '../support/cli.js'

describe('a template’s modules', () => {
  const assemble = (state, main) =>
    assembleTemplate(
      tempFolder({
        'index.html': ['state.js', 'main.js']
          .map((name) => `<script type="module" src="${name}"></script>\n`)
          .join(''),
        'state.js': state,
        'main.js': main,
      }),
    )

  test('are joined in order, with their comments', () => {
    const state = "// State\nimport { asText } from '#kit'\n\nexport const a = asText(1)\n"
    const main =
      "import {\n  asText,\n  edit,\n} from '#kit'\nimport { a } from './state.js'\n/** @import { A } from './state.js' */\nedit(a)\n"
    expect(assemble(state, main)).toBe(
      '<script type="module">\nconst { asText, edit } = synctool.kit\n\n// State\n\nconst a = asText(1)\n\nedit(a)\n</script>\n',
    )
  })

  test.each([
    ['function a() {}\n', /main\.js: .*"a" has already been declared/],
    ["import { a as b } from './state.js'\n", /main\.js has a line .*a as b/],
    ["import { c } from './other.js'\n", /other\.js, which index\.html does not list/],
    ["const end = '</script>'\n", /main\.js has a line/],
  ])('are refused for %j', (main, message) => {
    expect(() => assemble('export function a() {}\n', main)).toThrow(message)
  })
})
