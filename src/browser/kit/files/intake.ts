// The ways in which a file reaches a picker: chosen, pasted or dropped.
import { isTextField } from '../fields/typing.ts'
import { app, frontArea, page } from '../page/app.ts'
import { toast } from '../page/toast.ts'
import { scaleDown } from './scale.ts'
import { withTrueType } from './true-type.ts'

export type PickerElement = HTMLElement & { options: Required<Omit<synctool.kit.Picker, 'label' | 'value'>> }

const PICKER = '.picker[data-open]'
let isListening = false

export async function take(picker: PickerElement, files: File[]): Promise<void> {
  // As they are now: by the time the file is stored, the picker may show another record.
  const { accept, maxSide, onChange } = picker.options
  const [file] = files
  if (!file) return
  if (files.length > 1) return toast('Add one file at a time.')
  if (picker.hasAttribute('aria-busy')) return toast('Another file is still being added.')
  const hold = (event: Event): void => event.preventDefault()
  picker.setAttribute('aria-busy', 'true')
  addEventListener('beforeunload', hold)
  const reference = await attach(file, accept, maxSide).catch((error: Error) =>
    toast(`Not added. ${error.message}`),
  )
  picker.removeAttribute('aria-busy')
  removeEventListener('beforeunload', hold)
  if (reference) onChange(reference)
}

async function attach(given: File, accept: string, maxSide: number): Promise<synctool.FileReference> {
  const file = await withTrueType(given)
  if (!isAccepted(file, accept)) throw new Error(`${file.name} is not a kind of file that goes here.`)
  return app().store.attach(await scaleDown(file, maxSide))
}

/** As an `<input>` reads `accept`, which a drop or a paste does not pass through. */
function isAccepted({ name, type }: File, accept: string): boolean {
  return accept
    .toLowerCase()
    .split(',')
    .map((kind) => kind.trim())
    .some((kind) => {
      if (kind.startsWith('.')) return name.toLowerCase().endsWith(kind)
      return ['', '*/*', type, type.replace(/\/.*/, '/*')].includes(kind)
    })
}

export function listenForFiles(): void {
  if (isListening) return
  isListening = true
  addEventListener('paste', onPaste)
  // Before the import, which takes the drops that nothing else wants.
  for (const type of ['dragover', 'dragleave', 'drop'] as const) addEventListener(type, onDrag, true)
}

function onPaste(event: ClipboardEvent): void {
  const data = event.clipboardData
  // Office programs copy a picture of the text along with it.
  if (!data?.files.length || (isTextField(event.target) && data.types.includes('text/plain'))) return
  const picker = pickerAround(event.target) ?? pickerAround(document.activeElement) ?? onlyPicker()
  if (!picker || event.defaultPrevented) return
  event.preventDefault()
  void take(picker, [...data.files])
}

function onDrag(event: DragEvent): void {
  if (!event.dataTransfer?.types.includes('Files')) return
  const picker = pickerAround(event.target) ?? (page.sheet && onlyPicker())
  if (!picker) return
  event.preventDefault()
  picker.toggleAttribute('data-over', event.type === 'dragover')
  if (event.type === 'drop') void take(picker, [...event.dataTransfer.files])
}

function pickerAround(target: EventTarget | null): PickerElement | null {
  return target instanceof Element ? target.closest<PickerElement>(PICKER) : null
}

function onlyPicker(): PickerElement | undefined {
  const [only, other] = frontArea().querySelectorAll<PickerElement>(PICKER)
  return other ? undefined : only
}
