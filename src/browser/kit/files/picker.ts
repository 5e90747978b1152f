import { download } from '../../dom/download.ts'
import { app } from '../page/app.ts'
import { toast } from '../page/toast.ts'
import { icon, iconButton } from '../views/icons.ts'
import { html } from '../views/lit.ts'
import { harmlessAddress } from './addresses.ts'
import { image } from './image.ts'
import { listenForFiles, type PickerElement, take } from './intake.ts'
import { asFile } from './reference.ts'

const DEFAULT_MAX_SIDE = 1600

export function picker({
  label,
  value,
  onChange,
  accept = 'image/*',
  maxSide = DEFAULT_MAX_SIDE,
}: synctool.kit.Picker): unknown {
  const { nothing } = synctool
  const reference = asFile(value)
  const isOpen = !app().store.readOnly
  if (!isOpen && !reference) return nothing
  listenForFiles()
  const takesPhotos = /image\/|^$|\*\/\*/.test(accept)
  const hasCamera = takesPhotos && matchMedia('(pointer: coarse)').matches
  // Beside Download and Remove, a phone has no room for its word.
  const cameraButton = reference ? iconButton : textButton
  const choices = html`
    ${textButton('photo', reference ? 'Replace' : 'Choose', openChooser)}${chooser(accept)}
    ${hasCamera ? html`${cameraButton('camera', 'Camera', openChooser)}${chooser('image/*', 'environment')}` : nothing}
    ${reference || hasCamera ? nothing : html`<small class="muted">or paste or drop it here</small>`}`
  return html`<fieldset class="picker" ?data-open=${isOpen} .options=${{ onChange, accept, maxSide }}>
    <legend>${label}</legend>
    ${reference ? preview(reference, label) : nothing}
    <div class="row wrap">
      ${isOpen ? choices : nothing}
      ${reference ? iconButton('download', 'Download', () => save(reference)) : nothing}
      ${reference && isOpen ? iconButton('trash', 'Remove', () => onChange(undefined)) : nothing}
    </div>
  </fieldset>`
}

const textButton = (iconName: string, text: string, onClick: (event: MouseEvent) => void): unknown =>
  html`<button type="button" @click=${onClick}>${icon(iconName)}${text}</button>`

/** For the button just before a `chooser`. */
const openChooser = ({ currentTarget }: Event): void =>
  ((currentTarget as Element).nextElementSibling as HTMLElement).click()

function chooser(accept: string, capture?: string): unknown {
  function chosen({ target }: Event): void {
    const input = target as HTMLInputElement
    const files = [...(input.files ?? [])]
    // Else the same file could not be chosen twice.
    input.value = ''
    void take(input.closest('.picker') as PickerElement, files)
  }
  return html`<input type="file" hidden accept=${accept} capture=${capture ?? synctool.nothing} @change=${chosen}>`
}

function preview(reference: synctool.FileReference, label: string): unknown {
  if (!reference.type.startsWith('image/')) return html`<p class="truncate">${reference.name || 'A file'}</p>`
  function toggle({ currentTarget }: Event): void {
    const button = currentTarget as Element
    button.setAttribute('aria-expanded', String(button.getAttribute('aria-expanded') !== 'true'))
  }
  return html`<button type="button" class="plain" aria-expanded="false" title="Show it larger or smaller"
    @click=${toggle}>${image(reference, label)}</button>`
}

async function save(reference: synctool.FileReference): Promise<void> {
  try {
    download(harmlessAddress(await app().store.read(reference)), reference.name || reference.file)
  } catch (error) {
    toast((error as Error).message)
  }
}
