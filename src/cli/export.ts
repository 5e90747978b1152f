import { findTool } from '../site/find-tools.ts'
import { type DataOptions, readData } from './data-access.ts'
import { printJson } from './output.ts'

export async function run(options: DataOptions): Promise<void> {
  printJson(await readData(findTool('.', options.data), 'export', (store) => store.head.state))
}
