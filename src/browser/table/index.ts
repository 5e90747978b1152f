// synctool-table.js: lists, forms and fields for tables. Only a page that names it loads it.
import './needs-kit.ts'
import type { JsonObject } from '../../shared/json.ts'
import { tableOf } from '../../shared/table/fields.ts'
import { element } from '../dom/element.ts'
import { openForm } from './form/form.ts'
import { listView } from './list/list.ts'
import css from './table.css'
import { TableOnPage } from './table-on-page.ts'
import { tables } from './tables.ts'

function table(declared: synctool.kit.DeclaredTable): synctool.kit.TableParts {
  const definition = tableOf(declared as unknown as JsonObject)
  if (!declared.id || definition.fields.length !== declared.fields?.length)
    throw new Error("A table needs an id and fields, and each field an id of its own that is not 'id'.")
  const onPage = new TableOnPage(() => definition, declared)
  return {
    list: (state) => listView(onPage, state),
    // As a listener, it is given the event.
    add: (values) => openForm(onPage, undefined, values instanceof Event ? {} : values),
    open: (id) => openForm(onPage, id),
  }
}

// Right behind the kit's, so that the page's own rules win.
const style = element('style', { textContent: css })
const kitStyle = document.querySelector('link[href*="synctool-kit.css"]')
if (kitStyle) kitStyle.after(style)
else document.head.append(style)

Object.assign(synctool.kit, { table, tables })
