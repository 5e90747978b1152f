// As much of Papa Parse as is used. Its published types would bring Node's globals into every part's check.
declare module 'papaparse' {
  interface Step {
    data: string[]
    errors: { code: string }[]
    meta: { cursor: number }
  }

  interface Options {
    delimiter: string
    newline: string
    fastMode: boolean
    step(row: Step, parser: { abort(): void }): void
  }

  const Papa: { parse(text: string, options: Options): void }
  export default Papa
}
