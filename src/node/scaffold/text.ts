/** Lower-case ASCII words joined by dashes: "Café Log" becomes "cafe-log". Empty if nothing is left. */
export function slug(name: string): string {
  // Most names are ASCII, and need not wait for Unicode's tables.
  const unaccented = /^[ -~]*$/.test(name) ? name : name.normalize('NFKD').replace(/[\u0300-\u036f]/g, '')
  return unaccented
    .toLowerCase()
    .replace(/[^a-z0-9]+/g, '-')
    .slice(0, 40)
    .replace(/^-|-$/g, '')
}

const NAMED: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' }
const reference = (character: string) => NAMED[character] ?? `&#${character.charCodeAt(0)};`

/** For an element's text or a double-quoted attribute. */
export function escapeHtml(text: string): string {
  // U+0080 to U+009F stay as they are: HTML reads references to them as other characters.
  return text.replace(/[&<>"]|(?![\u0080-\u009f])\p{Cc}/gu, reference)
}

export function escapeMarkdown(text: string): string {
  return text.replace(/[\\`*_[\]#~$|]/g, '\\$&').replace(/[&<>\p{Cc}]/gu, reference)
}
