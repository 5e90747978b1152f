import { escapeMarkdown } from './text.ts'

export const GITIGNORE = `# The state, its history and the paired devices are private.
data/
`

export function readme(title: string): string {
  return `# ${escapeMarkdown(title)}

A personal tool made with synctool. It works offline, and syncs between your devices. In this folder:

\`\`\`sh
synctool serve --open    # use it on this computer
synctool serve --lan     # and on your phone: scan the QR code
synctool deploy-config   # keep it running on a server
\`\`\`

| file | what it is |
| --- | --- |
| \`index.html\` | The whole tool. Edit it and reload; there is no build step. |
| \`data/state.json\` | Your data as plain JSON, once the tool has been served. Back up all of \`data/\`; git ignores it. |
| \`synctool.js\` | The client, for opening \`index.html\` by a double-click. The server sends its own copy. |
| \`synctool.d.ts\` | The client's API, for you and your editor. |

## Change it

The script in \`index.html\` opens a store, edits its state and draws it:

\`\`\`js
const store = await synctool.open({ initial: { notes: [] } })
store.subscribe((state) => console.log(state.notes))
store.update((state) => { state.notes.push({ id: synctool.id(), text: 'Buy milk' }) })
\`\`\`

- Give each item of a list an \`id\`, so that edits from two devices merge.
- Store events as rows and count them. Two devices that both turn a 5 into a 6 leave a 6.
- Keep the \`synctool-id\` line as it is. Devices find their data by it.

## Get something back

Open \`_sync/\` below the tool's address for conflicts, history, devices, export and import. From a terminal:

\`\`\`sh
synctool history
synctool restore 42
synctool export > ../backup.json
\`\`\`
`
}
