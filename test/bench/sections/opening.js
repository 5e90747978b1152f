import assert from 'node:assert/strict'
import { ownPagePair, SLOWDOWN, templatePair } from '../support/openings.js'
import { atMost, progress, Table } from '../support/report.js'
import { mediansInTurns } from '../support/timing.js'
import { SHOWN_TOOLS } from '../support/years.js'

const ROUNDS = 11

export async function run({ repeats }) {
  const table = new Table(`Opening ten years of data, CPU slowed ${SLOWDOWN} times`, ['synctool', 'Without'])

  async function compare(figure, base, { server, ours, bare }) {
    progress(`opening: ${figure}`)
    const { text: expected } = await bare.open()
    const times = await mediansInTurns([ours, bare], repeats(ROUNDS), async (opening) => {
      const { ms, text } = await opening.open(SLOWDOWN)
      assert.equal(text, expected)
      return ms
    })
    await server.stop()
    table.add(figure, ' ms', times, atMost(1.5, base, times[1]))
  }

  for (const name of Object.keys(SHOWN_TOOLS))
    await compare(name, 'its first screen as a static page', await templatePair(name))
  await compare('A page by --from', 'the page as it was', await ownPagePair())
  table.print()
}
