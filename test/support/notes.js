import { expect } from 'vitest'

// Drives a tool made from the `blank` template.

export async function addNote(page, text) {
  await page.getByLabel('New note').fill(text)
  await page.getByRole('button', { name: 'Add' }).click()
}

/** Waits until the page lists exactly these notes. */
export const expectNotes = (page, texts) =>
  expect
    .poll(async () => (await page.locator('li label').allInnerTexts()).map((text) => text.trim()))
    .toEqual(texts)
