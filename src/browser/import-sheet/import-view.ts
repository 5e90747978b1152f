import type { Sample } from '../../shared/formats/ledger.ts'
import { type Choice, count, type NewField } from '../../shared/formats/report.ts'
import {
  conclusionOf,
  describeKind,
  describeLeftOut,
  describeTallies,
  describeUnused,
  ROWS,
} from '../../shared/formats/summary.ts'
import { columnsView, doubtView } from './columns-view.ts'
import type { PlanInSteps } from './jobs.ts'
import { linksView } from './links-view.ts'
import type { PendingImport } from './pending-import.ts'

const { html, nothing, live } = synctool
const { formatDay, pager } = synctool.kit

/** Where the owner finds a file to import. */
const WHERE: Record<PendingImport['tool'], [string, string][]> = {
  table: [['A spreadsheet', 'As CSV or .xlsx, or JSON that is a list of records']],
  habits: [['Loop Habit Tracker', 'The ZIP from "Export as CSV", or its Checkmarks.csv']],
  budget: [['Any bank', 'A statement as CSV, OFX, QFX, QIF or CAMT.053']],
  reading: [
    ['Links', 'Bookmarks from a browser, linkding or Shaarli; Pocket; Instapaper'],
    ['Books', 'The CSV of Goodreads or StoryGraph'],
  ],
  workout: [['Strong, Hevy or FitNotes', "The app's CSV export"]],
}
const FIRST_SAMPLES = 5

export function importView(pending: PendingImport): () => unknown {
  const leftOutPager = pager(20)
  const links = linksView(pending)
  return () => {
    const { file, plan, error, work } = pending
    return html`<div class="stack import-sheet" aria-busy=${Boolean(work)}>
      ${file ? nothing : introView(pending.tool)}
      <div class="row">
        ${file ? html`<p class="grow"><strong>${file.name}</strong>${plan ? html`<br><span class="small muted">This is ${plan.format}.</span>` : nothing}</p>` : nothing}
        ${chooserView(pending)}
      </div>
      ${error ? html`<p class="error" role="alert">Nothing was imported. ${error}</p>` : nothing}
      ${plan ? planView(plan, pending, leftOutPager, links) : nothing}
      ${plan || work ? footerView(pending) : nothing}
    </div>`
  }
}

function introView(tool: PendingImport['tool']): unknown {
  const anyTable = tool === 'table' ? [] : [['Any other table', 'As CSV, .xlsx or JSON, by its columns']]
  const sources = [...WHERE[tool], ...anyTable, ['This tool', 'A CSV that it has exported']]
  return html`<ul class="list">
      ${sources.map(([name, what]) => html`<li><strong>${name}</strong><br><span class="muted">${what}</span></li>`)}
    </ul>
    <p class="small muted">You see what will be added first. You can also drop a file on the page.</p>`
}

function chooserView(pending: PendingImport): unknown {
  function choose({ target }: Event): void {
    const field = target as HTMLInputElement
    const file = field.files?.[0]
    // Else choosing the same file again, once it is mended, would do nothing.
    field.value = ''
    if (file) pending.open(file)
  }
  // No `accept`: phones grey out the types that they do not know, such as OFX.
  return html`<label class="button chooser ${pending.file ? '' : 'primary grow'}">
    ${pending.file ? 'Other file' : 'Choose a file'}<input type="file" @change=${choose}>
  </label>`
}

function planView(
  plan: PlanInSteps,
  pending: PendingImport,
  leftOutPager: synctool.kit.Pager,
  links: () => unknown,
): unknown {
  const { choices, columns, notices, leftOut, samples, tallies } = plan
  if (columns?.doubt) return doubtView(columns, columns.doubt, pending)
  const present = describeTallies(tallies, 'present')
  const deleted = describeTallies(tallies, 'deleted')
  // What was asked stays in sight once it is answered. What was concluded is there to be checked.
  const isAsked = (choice: Choice): boolean => !choice.answer || choice.name in pending.answers
  const concluded = choices.filter((choice) => !isAsked(choice))
  const again = (event: Event): void => pending.answer({ again: (event.target as HTMLInputElement).checked })
  return html`
    ${choices.filter(isAsked).map((choice) => choiceView(choice, pending))}
    ${notices.length ? html`<ul class="notices small">${notices.map((notice) => html`<li>${notice}</li>`)}</ul>` : nothing}
    ${choices.every((choice) => choice.answer) ? addedView(plan) : nothing}
    <div>
      ${choices.every((choice) => choice.answer) ? links() : nothing}
      ${present ? html`<details><summary>Already there: ${present}</summary>${samplesView(samples.present)}</details>` : nothing}
      ${
        leftOut.length
          ? html`<details ?open=${leftOut.length <= FIRST_SAMPLES || !tallies.length}>
              <summary class="danger">Left out: ${count(leftOut.length, ROWS)}</summary>
              <ul class="list small">${leftOutPager.take(leftOut).map((row) => html`<li>${describeLeftOut(row)}</li>`)}</ul>
              ${leftOutPager.controls(leftOut)}
            </details>`
          : nothing
      }
      ${plan.newFields.length ? newFieldsView(plan.newFields) : nothing}
      ${columns ? columnsView(columns, pending) : nothing}
      ${plan.unused.length ? html`<p class="small muted">${describeUnused(plan.unused)}</p>` : nothing}
      ${concluded.map((choice) => html`<details><summary>${conclusionOf(choice)}</summary>${choiceView(choice, pending)}</details>`)}
      ${
        deleted || pending.answers.again
          ? html`<label class="check"><input type="checkbox" .checked=${live(Boolean(pending.answers.again))} @change=${again}>
              Bring back what you deleted after an earlier import${deleted && `: ${deleted}`}</label>`
          : nothing
      }
    </div>`
}

function addedView({ tallies, samples }: PlanInSteps): unknown {
  const added = describeTallies(tallies, 'added')
  const more = samples.added.slice(FIRST_SAMPLES)
  return html`<section>
    <h3 aria-live="polite">${added ? `To be added: ${added}` : 'Nothing to add'}</h3>
    ${samplesView(samples.added.slice(0, FIRST_SAMPLES))}
    ${more.length ? html`<details><summary>The next ${more.length}</summary>${samplesView(more)}</details>` : nothing}
  </section>`
}

function samplesView(samples: Sample[]): unknown {
  const row = ({ day, text, value }: Sample): unknown => html`<li class="row">
    <div class="grow"><div class="truncate" dir="auto">${text.slice(0, 200) || '–'}</div>
      ${day ? html`<div class="small muted">${formatDay(day)}</div>` : nothing}</div>
    <span class="number">${value.slice(0, 20)}</span>
  </li>`
  return samples.length ? html`<ul class="list">${samples.map(row)}</ul>` : nothing
}

function choiceView({ name, question, options, answer }: Choice, pending: PendingImport): unknown {
  const option = ({ value, label }: Choice['options'][number]): unknown => html`<label class="check">
    <input type="radio" name="import-${name}" .checked=${live(value === (pending.answers[name] ?? answer))}
      @change=${() => pending.answer({ [name]: value })}> ${label}
  </label>`
  return html`<fieldset class="question"><legend>${question}</legend>${options.map(option)}</fieldset>`
}

function newFieldsView(fields: NewField[]): unknown {
  const row = ({ field, example }: NewField): unknown => html`<li class="row">
    <div class="grow">${field.name}<div class="small muted truncate">${example.slice(0, 200)}</div></div>
    <span class="tag">${describeKind(field)}</span>
  </li>`
  return html`<details open><summary>New fields: ${fields.length}</summary><ul class="list">${fields.map(row)}</ul></details>`
}

function footerView(pending: PendingImport): unknown {
  const { plan, work } = pending
  if (work) {
    return html`<footer><label class="field"><span>${work.label}</span><progress value=${work.fraction ?? nothing}></progress></label></footer>`
  }
  if (!plan?.steps.length) return nothing
  const added = describeTallies(plan.tallies, 'added')
  return html`<footer><button class="primary" @click=${() => pending.add()}>${added ? `Add ${added}` : 'Save'}</button></footer>`
}
