import { blankPagePort, newHost, openTab } from '../support/browser.js'
import { against, number, Table } from '../support/report.js'
import { mediansInTurns, within } from '../support/timing.js'

const LIMIT_MS = 30_000
/** A sample makes as many edits as pass about this many records. */
const RECORDS_A_SAMPLE = 400_000

/** The draft alone, with no storage and no network: why the client has its own in place of Immer. */
export async function run({ sizes, repeats }) {
  const page = await openTab(`http://${newHost()}:${await blankPagePort()}/`, 'drafts')
  const table = new Table('An edit that finds its record by id, on the draft alone', ['synctool', 'Immer'])
  for (const size of sizes) {
    const edits = Math.ceil(RECORDS_A_SAMPLE / size)
    const [ours, immer] = await mediansInTurns(['synctool', 'immer'], repeats(5), (name) =>
      within(
        LIMIT_MS,
        page.evaluate((task) => timeEdits(task), { name, size, edits }),
      ),
    )
    table.add(`${number(size)} records`, ' ms', [ours, immer], against('Immer', immer))
  }
  await page.close()
  table.print()
}
